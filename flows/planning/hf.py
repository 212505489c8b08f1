"""Cuts a study's HF circuits into partitions. All circuits on one path stay together."""

from collections.abc import Mapping, Sequence
from itertools import chain, pairwise, product
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skywave.flows.planning.setups import SETUP_TABLES, number_antennas
from skywave.schemas.errors import InputError
from skywave.schemas.study.demand import Demand
from skywave.schemas.study.resolve import Epoch, Setup, Timetable
from skywave.schemas.tables import TABLES
from skywave.transforms.arrays import Floats, Ints
from skywave.transforms.engine.step import row_ids
from skywave.transforms.geometry.great_circle import path_between
from skywave.transforms.p533.field_strength import BLEND_FROM_KM, BLEND_TO_KM
from skywave.transforms.rows import spread

MAX_PREDICTIONS_A_PATH = 2_000_000

# The memory for one prediction, path-hour and path-epoch, in units of a prediction by modes.
_WEIGHTS_BY_MODES = np.array([1, 3, 8])
_WEIGHTS_OF_LONG_PATHS = np.array([0.25, 0.1, 10])
_ENDS = ["tx_lat", "tx_lon", "rx_lat", "rx_lon", "long_path"]


def hf_partitions(
    demands: Sequence[Demand], epoch_ids: Mapping[Epoch, int], weight_limit: int
) -> list[dict[str, pd.DataFrame]]:
    if not demands:
        return []
    circuits = _circuits(demands)
    path = circuits.groupby(_ENDS, sort=False).ngroup().to_numpy()
    sizes = np.array([sum(timetable.size for timetable in d.timetables) for d in demands])
    predictions = np.bincount(path, sizes[circuits["demand"]])
    if predictions.max() > MAX_PREDICTIONS_A_PATH:
        name = circuits["circuit"][np.argmax(path == predictions.argmax())]
        raise InputError(
            f"The path of circuit '{name}' has {predictions.max():,.0f} predictions, and the limit "
            f"is {MAX_PREDICTIONS_A_PATH:,}. Split the study, by month for example."
        )

    first_paths = partition_starts(np.bincount(path, _weights(circuits, demands)), weight_limit)
    edges = [*np.searchsorted(path, first_paths), len(path)]
    return [
        _partition(number, circuits[start:end], path[start:end] - path[start], demands, epoch_ids)
        for number, (start, end) in enumerate(pairwise(edges))
    ]


def partition_starts(weights: NDArray[Any], limit: int) -> Ints:
    """The first item of each slice. A slice exceeds the limit by less than its last item."""
    slice_number = (np.cumsum(weights) - weights) // limit
    return np.flatnonzero(np.diff(slice_number, prepend=-1))


def _weights(circuits: pd.DataFrame, demands: Sequence[Demand]) -> Floats:
    """How much memory each circuit's tables take."""
    counts = [
        [(t.size, len(t.epochs) * len(t.hours_utc), len(t.epochs)) for t in demand.timetables]
        for demand in demands
    ]
    totals = np.array([list(map(sum, zip(*own, strict=True))) for own in counts])[
        circuits["demand"]
    ]
    distance, _, _ = path_between(*(circuits[name].to_numpy() for name in _ENDS))
    by_modes = (distance <= BLEND_TO_KM) * (totals @ _WEIGHTS_BY_MODES)
    return np.asarray(by_modes + (distance >= BLEND_FROM_KM) * (totals @ _WEIGHTS_OF_LONG_PATHS))


def _circuits(demands: Sequence[Demand]) -> pd.DataFrame:
    """Every circuit, by path and then by name, with the number of its demand."""
    shared = pd.DataFrame(
        [
            (d.tx_lat, d.tx_lon, d.setup.long_path, d.area, d.tx_station, d.rx_station)
            for d in demands
        ],
        columns=["tx_lat", "tx_lon", "long_path", "area", "tx_station", "rx_station"],
    )
    demand, _ = spread(np.array([len(d.names) for d in demands]))
    circuits = shared.take(demand).assign(
        demand=demand,
        circuit=list(chain.from_iterable(d.names for d in demands)),
        rx_lat=list(chain.from_iterable(d.rx_lats for d in demands)),
        rx_lon=list(chain.from_iterable(d.rx_lons for d in demands)),
    )
    return circuits.sort_values([*_ENDS, "circuit"], ignore_index=True)


def _partition(
    number: int,
    circuits: pd.DataFrame,
    path: Ints,
    demands: Sequence[Demand],
    epoch_ids: Mapping[Epoch, int],
) -> dict[str, pd.DataFrame]:
    circuits = circuits.reset_index(drop=True).assign(
        circuit_id=row_ids(number, len(circuits)), path_id=row_ids(number, path[-1] + 1)[path]
    )
    its_demand, present = pd.factorize(circuits["demand"])
    own, circuit_ids = [demands[index] for index in present], circuits["circuit_id"].to_numpy()

    def for_each_circuit(
        lists: Sequence[Sequence[Any]], its_list: Ints, *columns: str
    ) -> pd.DataFrame:
        """Each circuit's id beside each row of its list."""
        counts = np.array([len(rows) for rows in lists])
        owner, position = spread(counts[its_list], (np.cumsum(counts) - counts)[its_list])
        # Objects, so that a long text which many circuits share is held only once.
        rows = pd.DataFrame(list(chain.from_iterable(lists)), columns=list(columns), dtype=object)
        typed = {
            name: _numbers_typed(rows[name]).take(position).reset_index(drop=True)
            for name in columns
        }
        return pd.DataFrame({"circuit_id": circuit_ids[owner], **typed})

    timetables = list(dict.fromkeys(timetable for demand in own for timetable in demand.timetables))
    timetable_ids = dict(zip(timetables, row_ids(number, len(timetables)).tolist(), strict=True))
    followed = [sorted({(timetable_ids[timetable],) for timetable in d.timetables}) for d in own]
    tables = {
        "path_ends": circuits.drop_duplicates("path_id")[["path_id", *_ENDS]],
        "circuits": circuits[list(TABLES["circuits"].columns)],
        "timetables": _timetables(timetable_ids, epoch_ids),
        "circuit_timetables": for_each_circuit(followed, its_demand, "timetable_id").merge(
            circuits[["circuit_id", "path_id"]], how="left"
        ),
    }

    setups: dict[Setup, int] = {}
    its_setup = np.array([setups.setdefault(d.setup, len(setups)) for d in own])[its_demand]
    for name, rows_of in SETUP_TABLES.items():
        columns = [c for c in TABLES[name].columns if c not in ("circuit_id", TABLES[name].id)]
        if any(lists := list(map(rows_of, setups))):
            tables[name] = for_each_circuit(lists, its_setup, *columns)
    number_antennas(tables, number)
    return tables


def _numbers_typed(values: "pd.Series[Any]") -> Any:
    return values if isinstance(values.iloc[0], str) else values.infer_objects()


def _timetables(ids: Mapping[Timetable, int], epoch_ids: Mapping[Epoch, int]) -> pd.DataFrame:
    slots = [
        slot
        for (epochs, hours, frequencies), number in ids.items()
        for slot in product(
            [number], sorted(epoch_ids[epoch] for epoch in epochs), hours, frequencies
        )
    ]
    return pd.DataFrame(slots, columns=["timetable_id", "epoch_id", "hour_utc", "frequency_mhz"])
