"""What tests share: small studies, their tables, and the command line."""

import os
import subprocess
import sys

import numpy as np
import pandas as pd

from skywave.flows.in_memory import evaluate_tables, evaluate_view
from skywave.formats.studies import load_study
from skywave.transforms.engine.sql import require_macros, scratch_connection

STATIONS = {
    "london": {"lat": 51.5, "lon": -0.1},
    "rome": {"lat": 41.9, "lon": 12.5},
    "ottawa": {"lat": 45.4, "lon": -75.7},
    "vancouver": {"lat": 49.3, "lon": -123.1},
    "sydney": {"lat": -33.9, "lon": 151.2},
}


def small_study(**changes):
    """One circuit in each range of distance: within dmax, beyond it, blended and long."""
    return {
        "name": "small",
        "months": "2027-01",
        "r12": 70,
        "hours_utc": [0, 6, 12, 18],
        "frequencies_mhz": [4, 7.3, 15],
        "power_kw": 10,
        "stations": STATIONS,
        "circuits": [{"name": to, "from": "london", "to": to} for to in list(STATIONS)[1:]],
        **changes,
    }


def view_of(study, view="predictions"):
    """A wide view's rows for a study's keys, made in memory."""
    return evaluate_view(load_study(study).study, view)


def tables_of(study, *wanted):
    """A study's tables by name, made in memory. With none named, all of them."""
    pieces = list(evaluate_tables(load_study(study).study, wanted or None))
    names = {name for tables in pieces for name in tables}
    return {
        name: pd.concat([tables[name] for tables in pieces if name in tables], ignore_index=True)
        for name in names
    }


def macro(name, *arguments):
    """A macro's values for columns of arguments, with NaN for null."""
    rows = pd.DataFrame(np.broadcast_arrays(*map(np.atleast_1d, arguments))).T.add_prefix("x")
    query = f"select {name}({', '.join(rows.columns)})::double as value from arguments"
    with scratch_connection({"arguments": rows}) as connection:
        require_macros(connection, query)
        return connection.sql(query).df()["value"].to_numpy()


def command(*arguments, cwd=None, **environment):
    """Runs `skywave` as a process of its own."""
    return subprocess.run(
        [sys.executable, "-m", "skywave", *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        cwd=cwd,
        env={**os.environ, "PYTHONIOENCODING": "utf-8", **environment},
        timeout=600,
    )
