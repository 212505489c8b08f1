"""Cuts a study's HF circuits into partitions.

All circuits on one path stay together, and so do all paths to a receiver that suffers interference.
"""

import math
from collections.abc import Mapping
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from skywave.flows.planning.circuits import Circuits, as_declared, beside_lists
from skywave.flows.planning.setups import SetupRows
from skywave.schemas.coded import Coded
from skywave.schemas.declarations import IDS_PER_PARTITION
from skywave.schemas.errors import InputError
from skywave.schemas.study.resolve import Epoch, Timetables
from skywave.schemas.tables import TABLES
from skywave.transforms.arrays import Floats, Ints
from skywave.transforms.geometry.great_circle import path_between
from skywave.transforms.p533.field_strength import BLEND_FROM_KM, BLEND_TO_KM
from skywave.transforms.positions import distinct, groups, run_starts
from skywave.transforms.rows import Columns

MAX_PREDICTIONS_A_PATH = 2_000_000

# The memory for one prediction, path-hour and path-epoch, in units of a prediction by modes.
_WEIGHTS_BY_MODES = np.array([1, 3, 14])
_WEIGHTS_OF_LONG_PATHS = np.array([0.25, 0.1, 14])
_WEIGHT_OF_A_SCAN = 30  # Of one hour, for the LUF.
ENDS = ["tx_lat", "tx_lon", "rx_lat", "rx_lon", "long_path"]


def hf_partitions(
    circuits: Circuits, epoch_ids: Mapping[Epoch, int], weight_limit: int
) -> tuple[list[dict[str, pd.DataFrame]], Ints]:
    """Each partition's tables, and the id that each circuit has in them."""
    long_path = circuits.setups.map(lambda setup: setup.long_path).array()
    rows = circuits.rows | {"long_path": long_path}
    sender, receiver = (distinct(rows[f"{end}_lat"], rows[f"{end}_lon"])[1] for end in ("tx", "rx"))
    sample, path = distinct(sender, receiver, long_path)
    group = _groups(receiver[sample], np.bincount(path, rows["role"] != "wanted") > 0)

    counts = _counts(circuits, path, len(epoch_ids))
    _require_within_limit(rows["circuit"], path, group, np.bincount(group, counts[:, 0]))
    scans = np.bincount(path, circuits.setups.map(lambda setup: setup.planning).array())
    own_weights = _weights([rows[name][sample] for name in ENDS], counts)
    weights = np.bincount(group, own_weights + scans * counts[:, 1] * _WEIGHT_OF_A_SCAN)
    partition = np.searchsorted(partition_starts(weights, weight_limit), group, side="right") - 1
    partition = partition.astype(np.min_scalar_type(partition.max()))[path]  # It sorts faster.

    members = [_in_key_order(own, path, rows["circuit"]) for own in groups(partition)]
    ids = np.empty(len(path), np.int64)
    for number, own in enumerate(members):
        ids[own] = number * IDS_PER_PARTITION + np.arange(len(own))
    setups, slots = SetupRows(circuits.setups.values), _Slots(circuits.timetables, epoch_ids)
    partitions = []
    for own, links in zip(members, groups(partition[circuits.followers]), strict=True):
        share = {name: column.take(own) for name, column in rows.items()}
        share |= {"circuit_id": ids[own], "path_id": ids[own[0]] + distinct(path[own])[1]}
        tables = _paths_and_circuits(share)
        tables |= slots.tables(share, ids[circuits.followers[links]], circuits.followed[links])
        tables |= setups.tables(share["circuit_id"], circuits.setups.codes[own])
        partitions.append({name: pd.DataFrame(its, copy=False) for name, its in tables.items()})
    return partitions, ids


def partition_starts(weights: NDArray[Any], limit: int) -> Ints:
    """The first item of each slice. A slice exceeds the limit by less than its last item.

    Slices are alike and come in pairs, so that the workers finish together.
    """
    before = np.cumsum(weights) - weights
    count = math.ceil(weights.sum() / limit)
    slice_number = before * (count + count % 2 * (count > 1)) // max(weights.sum(), 1)
    return np.flatnonzero(np.diff(slice_number, prepend=-1))


def _groups(receiver: Ints, unwanted: NDArray[np.bool_]) -> Ints:
    """A number that paths share if they must be in one partition."""
    suffers = np.bincount(receiver, unwanted)[receiver] > 0
    return distinct(np.where(suffers, len(receiver) + receiver, np.arange(len(receiver))))[1]


def _counts(circuits: Circuits, path: Ints, epochs: int) -> NDArray[Any]:
    """The most predictions, hours and epochs that each path can have. Its circuits share hours."""
    its_path, sizes = path[circuits.followers], circuits.timetables.sizes().astype(float)
    sums = [np.bincount(its_path, size[circuits.followed]) for size in sizes[::-1]]
    return np.asarray(np.minimum(np.column_stack(sums), [np.inf, 24 * epochs, epochs]))


def _require_within_limit(names: Any, path: Ints, group: Ints, predictions: NDArray[Any]) -> None:
    if predictions.max() > MAX_PREDICTIONS_A_PATH:
        paths = np.flatnonzero(group == predictions.argmax())
        raise InputError(
            f"The {'path' if len(paths) == 1 else 'receiver'} of circuit "
            f"'{min(names[path == paths[0]])}' has {predictions.max():,.0f} predictions, and the "
            f"limit is {MAX_PREDICTIONS_A_PATH:,}. Split the study, by month for example."
        )


def _weights(ends: list[NDArray[Any]], counts: NDArray[Any]) -> Floats:
    """How much memory each path's tables take."""
    distance, _, _ = path_between(*ends)
    by_modes = (distance <= BLEND_TO_KM) * (counts @ _WEIGHTS_BY_MODES)
    return np.asarray(by_modes + (distance >= BLEND_FROM_KM) * (counts @ _WEIGHTS_OF_LONG_PATHS))


def _in_key_order(circuits: Ints, path: Ints, names: Any) -> Ints:
    keys = pa.record_batch({"path": path[circuits], "name": pa.array(names.take(circuits))})
    order = pc.sort_indices(keys, [(key, "ascending") for key in keys.column_names])
    return np.asarray(circuits[order.to_numpy()])


def _paths_and_circuits(share: Columns) -> dict[str, Columns]:
    firsts = run_starts(share["path_id"])
    return {
        "path_ends": {name: share[name][firsts] for name in ("path_id", *ENDS)},
        "circuits": {name: share[name] for name in TABLES["circuits"].columns},
    }


class _Slots:
    """Spells out the timetables that a partition's circuits follow."""

    def __init__(self, timetables: Timetables, epoch_ids: Mapping[Epoch, int]) -> None:
        lists: dict[str, Coded[Any]] = {
            "epoch_id": timetables.epochs.map(lambda own: sorted(epoch_ids[one] for one in own)),
            "hour_utc": timetables.hours_utc,
            "frequency_mhz": timetables.frequencies_mhz,
        }
        self._lists = {
            name: (np.array([*map(len, its.values)]), entries, its.codes)
            for name, its in lists.items()
            for entries in [as_declared(name, [*chain(*its.values)], "timetables")]
        }

    def tables(self, share: Columns, followers: Ints, followed: Ints) -> dict[str, Columns]:
        """`followers` are ids among the circuits of `share`."""
        first_id = share["circuit_id"][0]
        sample, timetable = distinct(followed)
        slots = {"timetable_id": np.arange(len(sample))}
        for name, (lengths, entries, its_list) in self._lists.items():
            slot, place = beside_lists(lengths, its_list[followed[sample]][slots["timetable_id"]])
            slots = {key: column[slot] for key, column in slots.items()} | {name: entries[place]}
        links = np.sort((followers - first_id) * len(sample) + timetable)
        circuit, timetable = np.divmod(links, len(sample))
        return {
            "timetables": slots | {"timetable_id": first_id + slots["timetable_id"]},
            "circuit_timetables": {
                "circuit_id": first_id + circuit,
                "timetable_id": first_id + timetable,
                "path_id": share["path_id"][circuit],
            },
        }
