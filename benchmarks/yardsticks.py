"""What a run's time is set beside: another program, the bare writing, and its own steps."""

import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
from studies import world_keys
from threadpoolctl import threadpool_limits

from skywave.flows.planning import Plan
from skywave.flows.prefect.embedded import NO_ANALYTICS
from skywave.flows.workers.memory import keeping_freed_memory
from skywave.schemas.tables import TABLES
from skywave.schemas.validation import validate
from skywave.transforms.engine.graph import graph
from skywave.transforms.engine.reference import reference_table
from skywave.transforms.engine.step import InMemory, finish
from skywave.warehouse.parts import store_part
from skywave.warehouse.store import Warehouse


def dvoacap_rate(samples: int = 300) -> float:
    """Predictions a second on one core, at random points and hours of the world's grid."""
    from dvoacap.path_geometry import GeoPoint
    from dvoacap.prediction_engine import PredictionEngine

    keys, random, engine = world_keys(), np.random.default_rng(8), PredictionEngine()
    [station] = keys["stations"].values()
    engine.params.ssn, engine.params.tx_power = keys["r12"], station["power_kw"] * 1000
    engine.params.tx_location = GeoPoint.from_degrees(station["lat"], station["lon"])
    started = time.perf_counter()
    for lat, lon, hour in random.integers([-45, -90, 0], [46, 90, 24], (samples, 3)).tolist():
        engine.predict(GeoPoint.from_degrees(2 * lat, 2 * lon), hour / 24, keys["frequencies_mhz"])
    return samples * len(keys["frequencies_mhz"]) / (time.perf_counter() - started)


def seconds_by_step(planned: Plan, folder: Path) -> dict[str, list[float]]:
    """One core's time on the partitions, by table: to make it, to validate it and to store it."""
    warehouse = Warehouse.at(folder)
    shared = {name: reference_table(name) for name, t in TABLES.items() if t.scope == "reference"}
    shared |= {name: finish(TABLES[name], rows) for name, rows in planned.run_tables.items()}
    spent: dict[str, list[float]] = {}
    with threadpool_limits(1), keeping_freed_memory():
        for number, own in enumerate(planned.partitions):
            given = shared | {
                name: finish(TABLES[name], rows, number) for name, rows in own.items()
            }
            tables = {name: InMemory(rows) for name, rows in given.items()}
            for step in graph().runnable(given, "partition"):
                marks = [time.perf_counter()]
                rows = tables[step.table.name] = step.make(tables, planned.choices, number)
                marks.append(time.perf_counter())
                validate(step.table, rows.frame())  # Again, to tell its share of the making.
                marks.append(time.perf_counter())
                store_part(warehouse, step.table, number, rows.rows)
                made, validated, stored = np.diff([*marks, time.perf_counter()]).tolist()
                times = np.add(spent.get(step.table.name, 0), [made - validated, validated, stored])
                spent[step.table.name] = times.tolist()
    return spent


def seconds_in_new_python(statement: str) -> float:
    started = time.perf_counter()
    subprocess.run([sys.executable, "-c", statement], env=os.environ | NO_ANALYTICS, check=True)
    return time.perf_counter() - started
