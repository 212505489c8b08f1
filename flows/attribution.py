"""The way from a study's own figures to ITURHFProp's, one cause at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd

from skywave import transforms
from skywave.flows.planning import plan
from skywave.flows.run import Progress
from skywave.schemas.methods import DEFAULT_METHOD, METHODS, SWITCHES, Method
from skywave.schemas.study import Study
from skywave.schemas.tables import TABLES
from skywave.transforms.engine.definition import Definition
from skywave.transforms.engine.evaluate import evaluate
from skywave.transforms.engine.side_by_side import Case, query_side_by_side
from skywave.transforms.engine.sql import run_query
from skywave.transforms.engine.step import finish

# The effects do not add, so each is that of one more change on top of all those before it.
CAUSES = {
    "chosen_method": "Our method is not sg3 on the whole hour, over which the switches are defined",
    **SWITCHES,
    "input_rules": "Some inputs are taken differently, such as R12 without its fraction",
}
KEYS = ["circuit", "year", "month", "r12", "hour_utc", "frequency_mhz"]
COLUMNS = [*KEYS, "quantity", "theirs", "repeated", "ours", *CAUSES, "unexplained"]

_FIGURES = Definition(Path(transforms.__path__[0], "iturhfprop", "figures.sql"))
# A partition's working is held once for each cause.
_PARTITION_WEIGHT = 3000

_Tables = dict[str, pd.DataFrame]


@dataclass(frozen=True)
class Reconciliation:
    """`rows` has `COLUMNS`: ours, plus the causes, plus what is unexplained, is theirs.

    `verdict` says first whether their figures are repeated. `notes` tell what was not compared.
    """

    title: str
    method: str
    has_report: bool
    is_repeated: bool
    verdict: list[str]
    notes: list[str]
    rows: pd.DataFrame


def figures_by_stage(
    study: Study, time_pct: float, progress: Progress | None = None
) -> Iterator[list[pd.DataFrame]]:
    """For each partition, its figures by the study's method, and then after each of `CAUSES`.

    Each frame has the same predictions in the same order. `snr_exceeded_db` is for `time_pct`.
    """
    planned = plan(study, _PARTITION_WEIGHT)
    shared = {name: finish(TABLES[name], rows) for name, rows in planned.run_tables.items()}
    partitions = [one for one in enumerate(planned.partitions) if "circuit_timetables" in one[1]]
    for done, (number, own) in enumerate(partitions):
        if progress:
            progress(done, len(partitions))
        own["time_percentages"] = own["transmitters"][["circuit_id"]].assign(
            time_pct=time_pct, normal_quantile=NormalDist().inv_cdf(time_pct / 100)
        )
        given = shared | {name: finish(TABLES[name], rows, number) for name, rows in own.items()}
        yield _stages(given, study.hf_method, number)


def _stages(given: _Tables, chosen: Method, partition: int) -> list[pd.DataFrame]:
    methods = list(_towards_the_program(chosen))
    cases = [*(Case(given, method) for method in methods), Case(_as_read(given), methods[-1])]
    made = query_side_by_side(cases, _FIGURES, partition).sort_values(["run_id", "prediction_id"])
    stages = [rows.drop(columns="run_id") for _, rows in made.groupby("run_id")]
    if methods[0] == chosen:
        stages.insert(0, stages[0])
    else:
        tables = evaluate(given, {"method": chosen}, _FIGURES.tables, partition)
        read = {name: tables[name] for name in _FIGURES.tables}
        ours = run_query("figures", _FIGURES.query, read, {})
        stages.insert(0, ours.sort_values("prediction_id"))
    return [rows.reset_index(drop=True) for rows in stages]


def _towards_the_program(chosen: Method) -> Iterator[Method]:
    """sg3 with the chosen method's own switches, and then with each other one on top."""
    own: dict[str, Any] = {name: getattr(chosen, name) for name in SWITCHES}
    method = replace(METHODS[DEFAULT_METHOD], name=chosen.name, **own)
    yield method
    for name in SWITCHES:
        own[name] = True
        yield replace(method, **own)


def _as_read(given: _Tables) -> _Tables:
    """The study's tables as ITURHFProp takes such inputs, less the settings that it lacks."""
    epochs, noise, shares = given["epochs"], given["noise_environments"], given["time_percentages"]
    is_level = noise["man_made_slope_db"] == 0
    lacked = {name: rows[:0] for name, rows in given.items() if name == "own_operational_ratios"}
    return (
        given
        | lacked
        | {
            "elevation_limits": given["elevation_limits"].assign(
                min_elevation_deg=np.float32("nan")
            ),
            "epochs": epochs.assign(r12=np.floor(epochs["r12"])),
            "noise_environments": noise.assign(
                du_man_made_db=noise["du_man_made_db"].mask(is_level, 6.7).astype("float32"),
                dl_man_made_db=noise["dl_man_made_db"].mask(is_level, 11.0).astype("float32"),
            ),
            "time_percentages": shares.assign(
                normal_quantile=shares["normal_quantile"] * 1.282 / 1.28155
            ),
        }
    )
