"""Cuts a study's HF circuits into partitions.

All circuits on one path stay together, and so do all paths to a receiver that suffers interference.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, product
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skywave.flows.planning.circuits import Circuits, beside_lists
from skywave.flows.planning.setups import SETUP_TABLES, number_antennas
from skywave.schemas.errors import InputError
from skywave.schemas.study.resolve import Epoch, Timetable
from skywave.schemas.tables import TABLES
from skywave.transforms.arrays import Floats, Ints
from skywave.transforms.engine.step import row_ids
from skywave.transforms.geometry.great_circle import path_between
from skywave.transforms.p533.field_strength import BLEND_FROM_KM, BLEND_TO_KM

MAX_PREDICTIONS_A_PATH = 2_000_000

# The memory for one prediction, path-hour and path-epoch, in units of a prediction by modes.
_WEIGHTS_BY_MODES = np.array([1, 3, 14])
_WEIGHTS_OF_LONG_PATHS = np.array([0.25, 0.1, 14])
_WEIGHT_OF_A_SCAN = 30  # Of one hour, for the LUF.
ENDS = ["tx_lat", "tx_lon", "rx_lat", "rx_lon", "long_path"]


def hf_partitions(
    circuits: Circuits, epoch_ids: Mapping[Epoch, int], weight_limit: int
) -> list[dict[str, pd.DataFrame]]:
    rows = circuits.rows.sort_values([*ENDS, "circuit"])
    followers = np.argsort(rows.index.to_numpy())[circuits.followers]
    rows = rows.reset_index(drop=True)
    rows["path"] = rows.groupby(ENDS, sort=False).ngroup()
    group = _groups(rows)

    paths = rows.drop_duplicates("path")
    counts = _counts(circuits, rows["path"].to_numpy()[followers], len(epoch_ids))
    _require_within_limit(rows, group, np.bincount(group[paths.index], counts[:, 0]))
    weights = np.bincount(group[paths.index], _weights(paths, counts))
    scanned = np.array([setup.planning for setup in circuits.setups])[rows["setup"]]
    weights += np.bincount(group, scanned * counts[rows["path"], 1] * _WEIGHT_OF_A_SCAN)
    partition = np.searchsorted(partition_starts(weights, weight_limit), group, side="right") - 1
    partitions: list[dict[str, pd.DataFrame]] = []
    for own, links in zip(_members(partition), _members(partition[followers]), strict=True):
        share = circuits._replace(
            rows=rows.take(own).reset_index(drop=True),
            followers=np.searchsorted(own, followers[links]),
            followed=circuits.followed[links],
        )
        partitions.append(_partition(len(partitions), share, epoch_ids))
    return partitions


def partition_starts(weights: NDArray[Any], limit: int) -> Ints:
    """The first item of each slice. A slice exceeds the limit by less than its last item.

    Slices are alike and come in pairs, so that the workers finish together.
    """
    before = np.cumsum(weights) - weights
    count = math.ceil(weights.sum() / limit)
    slice_number = before * (count + count % 2 * (count > 1)) // max(weights.sum(), 1)
    return np.flatnonzero(np.diff(slice_number, prepend=-1))


def _members(numbers: Ints) -> Iterator[Ints]:
    """The places that hold 0, then those that hold 1, and so on."""
    return iter(np.split(np.argsort(numbers, kind="stable"), np.cumsum(np.bincount(numbers))[:-1]))


def _groups(rows: pd.DataFrame) -> Ints:
    """A number that circuits share if they must be in one partition."""
    path, unwanted = rows["path"].to_numpy(), (rows["role"] != "wanted").to_numpy()
    if not unwanted.any():
        return path
    receiver = rows.groupby(["rx_lat", "rx_lon"]).ngroup().to_numpy()
    suffers = np.bincount(receiver, unwanted)[receiver] > 0
    return np.unique(np.where(suffers, len(path) + receiver, path), return_inverse=True)[1]


def _counts(circuits: Circuits, its_path: Ints, epochs: int) -> NDArray[Any]:
    """The most predictions, hours and epochs that each path can have. Its circuits share hours."""
    own = [(t.size, len(t.epochs) * len(t.hours_utc), len(t.epochs)) for t in circuits.timetables]
    sums = [np.bincount(its_path, column[circuits.followed]) for column in np.array(own).T]
    return np.asarray(np.minimum(np.column_stack(sums), [np.inf, 24 * epochs, epochs]))


def _require_within_limit(rows: pd.DataFrame, group: Ints, predictions: NDArray[Any]) -> None:
    if predictions.max() > MAX_PREDICTIONS_A_PATH:
        largest = rows[group == predictions.argmax()]
        what = "path" if largest["path"].nunique() == 1 else "receiver"
        raise InputError(
            f"The {what} of circuit '{largest['circuit'].iloc[0]}' has {predictions.max():,.0f} "
            f"predictions, and the limit is {MAX_PREDICTIONS_A_PATH:,}. Split the study, by month "
            "for example."
        )


def _weights(paths: pd.DataFrame, counts: NDArray[Any]) -> Floats:
    """How much memory each path's tables take."""
    distance, _, _ = path_between(*(paths[name].to_numpy() for name in ENDS))
    by_modes = (distance <= BLEND_TO_KM) * (counts @ _WEIGHTS_BY_MODES)
    return np.asarray(by_modes + (distance >= BLEND_FROM_KM) * (counts @ _WEIGHTS_OF_LONG_PATHS))


def _partition(
    number: int, circuits: Circuits, epoch_ids: Mapping[Epoch, int]
) -> dict[str, pd.DataFrame]:
    path, paths = pd.factorize(circuits.rows["path"])
    circuit_ids, path_ids = row_ids(number, len(path)), row_ids(number, len(paths))[path]
    rows = circuits.rows.assign(circuit_id=circuit_ids, path_id=path_ids)

    used, timetable = np.unique(circuits.followed, return_inverse=True)
    timetable_ids = row_ids(number, len(used))
    order = np.lexsort([timetable, circuits.followers])
    tables = {
        "path_ends": rows.drop_duplicates("path_id")[["path_id", *ENDS]],
        "circuits": rows[list(TABLES["circuits"].columns)],
        "timetables": _timetables(timetable_ids, [circuits.timetables[n] for n in used], epoch_ids),
        "circuit_timetables": pd.DataFrame(
            {
                "circuit_id": circuit_ids[circuits.followers[order]],
                "timetable_id": timetable_ids[timetable[order]],
                "path_id": path_ids[circuits.followers[order]],
            }
        ),
    }

    its_setup, present = pd.factorize(rows["setup"])
    for name, rows_of in SETUP_TABLES.items():
        columns = [c for c in TABLES[name].columns if c not in ("circuit_id", TABLES[name].id)]
        if any(lists := [rows_of(circuits.setups[index]) for index in present]):
            tables[name] = _for_each_circuit(circuit_ids, lists, its_setup, columns)
    number_antennas(tables, number)
    return tables


def _for_each_circuit(
    circuit_ids: Ints, lists: Sequence[Sequence[Any]], its_list: Ints, columns: list[str]
) -> pd.DataFrame:
    """Each circuit's id beside each row of its list."""
    owner, position = beside_lists([len(rows) for rows in lists], its_list)
    by_column = zip(*chain.from_iterable(lists), strict=True)
    own = {name: _column(values, position) for name, values in zip(columns, by_column, strict=True)}
    return pd.DataFrame({"circuit_id": circuit_ids[owner], **own}, copy=False)


def _column(values: Sequence[Any], position: Ints) -> Any:
    if isinstance(values[0], str):  # As objects, a long text that many share is held only once.
        return pd.Series(np.array(values, object).take(position), dtype=object)
    return np.array(values).take(position)


def _timetables(
    ids: Ints, timetables: Sequence[Timetable], epoch_ids: Mapping[Epoch, int]
) -> pd.DataFrame:
    slots = [
        slot
        for number, (epochs, hours, frequencies) in zip(ids.tolist(), timetables, strict=True)
        for slot in product(
            [number], sorted(epoch_ids[epoch] for epoch in epochs), hours, frequencies
        )
    ]
    return pd.DataFrame(slots, columns=["timetable_id", "epoch_id", "hour_utc", "frequency_mhz"])
