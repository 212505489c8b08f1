"""How much a plan will write, and whether the disk has room for it."""

import shutil
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from skywave.flows.planning.circuits import pairs_once
from skywave.flows.planning.hf import ENDS
from skywave.flows.planning.plan import Plan
from skywave.schemas.declarations import IDS_PER_PARTITION
from skywave.schemas.errors import InputError
from skywave.transforms.arrays import Ints
from skywave.transforms.engine.evaluate import evaluate
from skywave.transforms.geometry.great_circle import path_between
from skywave.transforms.p533.field_strength import BLEND_FROM_KM, BLEND_TO_KM
from skywave.transforms.p533.steps.snr_scans import SCAN_MHZ
from skywave.transforms.positions import run_starts

# Bytes for each prediction, path-hour, path-epoch and path, fitted to runs of differing shapes.
_BYTES_BY_MODES = np.array([195, 600, 260, 1780])
_BYTES_OF_LONG_PATHS = np.array([44, 33, 2040, 420])
_BYTES_OF_RESULTS = np.array([26, 33, 0, 87])
# For each row that a partition without HF circuits is given.
_BYTES_A_GIVEN_ROW = 60
_BYTES_AN_LFMF_PREDICTION = 10
_BYTES_A_SCANNED_FREQUENCY = 3
_BYTES_A_PARTITION = 100_000
_BYTES_A_RUN = 500_000


class Size(NamedTuple):
    """`bytes` is an estimate, for a warehouse that has nothing to reuse.

    `scanned` counts the further predictions in which LUFs are sought.
    """

    predictions: int
    bytes: int
    scanned: int = 0


def size_of(plan: Plan) -> Size:
    hf = [tables for tables in plan.partitions if "circuit_timetables" in tables]
    predictions = sum(map(_predictions, hf)) + plan.study.lfmf_predictions_asked()
    return Size(predictions, _bytes(plan), sum(map(_scanned, hf)))


def _bytes(plan: Plan) -> int:
    total = _BYTES_A_RUN + _BYTES_A_PARTITION * len(plan.partitions)
    for tables in plan.partitions:
        if "circuit_timetables" not in tables:
            total += _BYTES_A_GIVEN_ROW * sum(map(len, tables.values()))
        elif plan.study.store == "results":
            total += int(sum(_counts(tables)) @ _BYTES_OF_RESULTS)
        else:
            by_modes, long = _counts(tables)
            total += int(by_modes @ _BYTES_BY_MODES + long @ _BYTES_OF_LONG_PATHS)
            total += _BYTES_A_SCANNED_FREQUENCY * _scanned(tables)
    return total + _BYTES_AN_LFMF_PREDICTION * plan.study.lfmf_predictions_asked()


def _predictions(tables: dict[str, pd.DataFrame]) -> int:
    slots, followed = tables["timetables"], tables["circuit_timetables"]
    if followed["circuit_id"].duplicated().any():  # A circuit's timetables may overlap.
        given = {"circuit_timetables": followed, "timetables": slots}
        return len(evaluate(given, {}, ["requests"])["requests"])
    return int(np.bincount(_places(slots, "timetable_id"))[_places(followed, "timetable_id")].sum())


def _scanned(tables: dict[str, pd.DataFrame]) -> int:
    """Each hour of a planned circuit is scanned wherever both ends have an antenna."""
    if "planned_circuits" not in tables:
        return 0
    planned = tables["planned_circuits"][["circuit_id"]]
    slots = tables["timetables"][["timetable_id", "epoch_id", "hour_utc"]].drop_duplicates()
    hours = planned.merge(tables["circuit_timetables"]).merge(slots)
    counts = hours.drop_duplicates(["circuit_id", "epoch_id", "hour_utc"]).value_counts(
        "circuit_id"
    )
    tx, rx = (_served(planned.merge(tables[end])) for end in ("tx_antennas", "rx_antennas"))
    return int(((tx & rx).sum(axis=1) * counts).sum())


def _served(bands: pd.DataFrame) -> pd.DataFrame:
    """A row for each circuit, and a column for each frequency of the scan."""
    low, high = (bands[[edge]].to_numpy() for edge in ("from_mhz", "to_mhz"))
    within = (low <= SCAN_MHZ) & (high >= SCAN_MHZ)
    return pd.DataFrame(within).groupby(bands["circuit_id"]).any()


def _counts(tables: dict[str, pd.DataFrame]) -> tuple[Ints, Ints]:
    """Predictions, path-hours, path-epochs and paths: of the short paths, and of the long."""
    slots, followed, ends = (tables[n] for n in ("timetables", "circuit_timetables", "path_ends"))
    owner = _places(slots, "timetable_id")
    epoch, hour = slots["epoch_id"].to_numpy(), slots["hour_utc"].to_numpy()
    hours, epochs = owner[run_starts(owner, epoch, hour)], owner[run_starts(owner, epoch)]
    sizes = [np.bincount(its) for its in (owner, hours, epochs)]
    path, timetable = _places(followed, "path_id"), _places(followed, "timetable_id")
    # Circuits that share a path share its hours too.
    its_path, shared = pairs_once(path, timetable)
    each = np.column_stack(
        [
            np.bincount(path, sizes[0][timetable]),
            *(np.bincount(its_path, size[shared]) for size in sizes[1:]),
            np.bincount(its_path),
        ]
    ).astype(np.int64)
    distance, _, _ = path_between(*(ends[name].to_numpy() for name in ENDS))
    return (distance <= BLEND_TO_KM) @ each, (distance >= BLEND_FROM_KM) @ each


def _places(rows: pd.DataFrame, name: str) -> Ints:
    return np.asarray(rows[name].to_numpy() % IDS_PER_PARTITION)


def require_room(plan: Plan, folder: Path) -> None:
    nearest = next(path for path in (folder, *folder.parents) if path.exists())
    if _bytes(plan) > (free := shutil.disk_usage(nearest).free):
        size = size_of(plan)
        raise InputError(
            f"The run's {size.predictions:,} predictions need about {bytes_text(size.bytes)}, and "
            f"the disk of {folder} has {bytes_text(free)} free. Make room, name another "
            "--warehouse, or ask for fewer points, months, hours or frequencies."
        )


def bytes_text(count: int) -> str:
    return f"{count / 1e9:,.1f} GB" if count >= 1e9 else f"{count / 1e6:.0f} MB"
