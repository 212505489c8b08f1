"""How much a plan will write, and whether the disk has room for it."""

import shutil
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from skywave.flows.planning.hf import ENDS
from skywave.flows.planning.plan import Plan
from skywave.schemas.declarations import IDS_PER_PARTITION
from skywave.schemas.errors import InputError
from skywave.transforms.arrays import Ints
from skywave.transforms.engine.evaluate import evaluate
from skywave.transforms.geometry.great_circle import path_between
from skywave.transforms.p533.field_strength import BLEND_FROM_KM, BLEND_TO_KM

# Bytes for each prediction, path-hour, path-epoch and path, fitted to runs of differing shapes.
_BYTES_BY_MODES = np.array([195, 600, 260, 1780])
_BYTES_OF_LONG_PATHS = np.array([44, 33, 2040, 420])
_BYTES_OF_RESULTS = np.array([26, 33, 0, 87])
# For each row that a partition without HF circuits is given.
_BYTES_A_GIVEN_ROW = 60
_BYTES_AN_LFMF_PREDICTION = 10
_BYTES_A_PARTITION = 100_000
_BYTES_A_RUN = 500_000


class Size(NamedTuple):
    """`bytes` is an estimate, for a warehouse that has nothing to reuse."""

    predictions: int
    bytes: int


def size_of(plan: Plan) -> Size:
    total = _BYTES_A_RUN + _BYTES_A_PARTITION * len(plan.partitions)
    hf = 0
    for tables in plan.partitions:
        if "circuit_timetables" in tables:
            count, by_modes, long = _counts(tables)
            hf += count
            if plan.study.store == "results":
                total += int((by_modes + long) @ _BYTES_OF_RESULTS)
            else:
                total += int(by_modes @ _BYTES_BY_MODES + long @ _BYTES_OF_LONG_PATHS)
        else:
            total += _BYTES_A_GIVEN_ROW * sum(map(len, tables.values()))
    lfmf = plan.study.lfmf_predictions_asked()
    return Size(hf + lfmf, total + _BYTES_AN_LFMF_PREDICTION * lfmf)


def _counts(tables: dict[str, pd.DataFrame]) -> tuple[int, Ints, Ints]:
    """All predictions. Then predictions, path-hours, path-epochs and paths: short, and long."""
    slots, followed, ends = (tables[n] for n in ("timetables", "circuit_timetables", "path_ends"))
    hours = slots.drop_duplicates(["timetable_id", "epoch_id", "hour_utc"])
    epochs = hours.drop_duplicates(["timetable_id", "epoch_id"])
    timetable = followed["timetable_id"].to_numpy() % IDS_PER_PARTITION
    counts = [
        np.bincount(rows["timetable_id"].to_numpy() % IDS_PER_PARTITION)[timetable]
        for rows in (slots, hours, epochs)
    ]
    each = np.column_stack([*counts, np.ones_like(timetable)])
    # Circuits that share a path share its hours too.
    each[followed.duplicated(["path_id", "timetable_id"]).to_numpy(), 1:] = 0
    distance, _, _ = path_between(*(ends[name].to_numpy() for name in ENDS))
    its_km = distance[followed["path_id"].to_numpy() % IDS_PER_PARTITION]
    short, long = each[its_km <= BLEND_TO_KM], each[its_km >= BLEND_FROM_KM]
    count = int(each[:, 0].sum())
    if followed["circuit_id"].duplicated().any():  # A circuit's timetables may overlap.
        given = {"circuit_timetables": followed, "timetables": slots}
        count = len(evaluate(given, {}, ["requests"])["requests"])
    return count, short.sum(axis=0), long.sum(axis=0)


def require_room(size: Size, folder: Path) -> None:
    nearest = next(path for path in (folder, *folder.parents) if path.exists())
    if size.bytes > (free := shutil.disk_usage(nearest).free):
        raise InputError(
            f"The run's {size.predictions:,} predictions need about {bytes_text(size.bytes)}, and "
            f"the disk of {folder} has {bytes_text(free)} free. Make room, name another "
            "--warehouse, or ask for fewer points, months, hours or frequencies."
        )


def bytes_text(count: int) -> str:
    return f"{count / 1e9:,.1f} GB" if count >= 1e9 else f"{count / 1e6:.0f} MB"
