"""The rows that a circuit's setup adds to each table of settings."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import chain
from statistics import NormalDist
from typing import Any

import numpy as np

from skywave.flows.planning.circuits import as_declared, beside_lists
from skywave.schemas.antennas import AntennaModel
from skywave.schemas.emissions import EMISSIONS
from skywave.schemas.study.installations import Antenna
from skywave.schemas.study.noise import man_made_noise
from skywave.schemas.study.resolve import Setup
from skywave.schemas.tables import TABLES
from skywave.transforms.arrays import Ints
from skywave.transforms.rows import Columns

_ANTENNA_TABLES = ("tx_antennas", "rx_antennas")


def _or_null(value: float | None) -> float:
    return math.nan if value is None else value


@lru_cache(maxsize=4096)
def _description(model: AntennaModel) -> str:
    return model.model_dump_json(exclude_none=True)


def _installed(antennas: Sequence[Antenna], gain_db: float) -> list[tuple[Any, ...]]:
    """The model's description stands for its id, until `SetupRows` has seen them all."""
    return [
        (
            antenna.from_mhz,
            antenna.to_mhz,
            _description(antenna.model),
            _or_null(antenna.bearing_deg),
            antenna.gain_db + gain_db,
            _or_null(antenna.null_depth_db),
        )
        for antenna in antennas
    ]


def _digital(setup: Setup, *keys: str) -> list[tuple[Any, ...]]:
    """A row of one group of the digital system's keys, if the group is given."""
    if setup.digital is None or getattr(setup.digital, keys[0]) is None:
        return []
    return [tuple(getattr(setup.digital, key) or 0.0 for key in keys)]


def _windows(setup: Setup) -> list[tuple[Any, ...]]:
    return _digital(
        setup, "amplitude_ratio_db", "time_window_ms", "frequency_window_hz", "required_echo_sir_db"
    )


# Each row has the table's columns after circuit_id. A table that gets no rows is left out of the
# partition, and so are the steps that read it.
SETUP_TABLES: dict[str, Callable[[Setup], Sequence[tuple[Any, ...]]]] = {
    "transmitters": lambda setup: [(setup.power_kw,)],
    "tx_antennas": lambda setup: _installed(setup.tx_antenna, setup.tx_gain_db),
    "rx_antennas": lambda setup: _installed(setup.rx_antenna, setup.rx_gain_db),
    "elevation_limits": lambda setup: [(_or_null(setup.min_elevation_deg),)],
    "bandwidths": lambda setup: [(setup.bandwidth_hz,)],
    "noise_environments": lambda setup: [(setup.noise, *man_made_noise(setup.noise))],
    "grades": lambda setup: sorted(
        (name, number == 0, snr_db) for number, (name, snr_db) in enumerate(setup.required_snr_db)
    ),
    "emissions": lambda setup: sorted(
        (grade, name, EMISSIONS[name].about) for grade, name in setup.emissions
    ),
    "time_percentages": lambda setup: [
        (time_pct, NormalDist().inv_cdf(time_pct / 100)) for time_pct in setup.time_percentages
    ],
    "own_fading": lambda setup: (
        [tuple(_or_null(decibels) for _, decibels in setup.fading)] if setup.fading else []
    ),
    "own_operational_ratios": lambda setup: (
        [(setup.operational_ratio,)] if setup.operational_ratio else []
    ),
    "planned_circuits": lambda setup: [()] if setup.planning else [],
    "timed_circuits": lambda setup: [()] if setup.planning or _windows(setup) else [],
    "plan_targets": lambda setup: [(setup.wanted_reliability_pct,)] if setup.planning else [],
    "digital_windows": _windows,
    "spread_limits": lambda setup: _digital(setup, "max_time_spread_ms", "max_frequency_spread_hz"),
    "frame_formats": lambda setup: _digital(setup, "bit_error_ratio", "frame_bits"),
}


class SetupRows:
    """Each setup's rows are made once, and repeated for each circuit that has it."""

    def __init__(self, setups: Sequence[Setup]) -> None:
        lists = {name: list(map(rows_of, setups)) for name, rows_of in SETUP_TABLES.items()}
        self._lengths = {n: np.array([*map(len, its)]) for n, its in lists.items() if any(its)}
        values = {name: _by_column(name, lists[name]) for name in self._lengths}
        models = sorted({text for end in _ANTENNA_TABLES for text in values[end]["antenna_id"]})
        places = {text: place for place, text in enumerate(models)}
        for end in _ANTENNA_TABLES:
            values[end]["antenna_id"] = [places[text] for text in values[end]["antenna_id"]]
        self._models = as_declared("antenna_model", models, "antennas")
        self._columns = {
            table: {name: as_declared(name, its, table) for name, its in columns.items()}
            for table, columns in values.items()
        }

    def tables(self, circuit_ids: Ints, its_setup: Ints) -> dict[str, Columns]:
        """Of one partition's circuits."""
        tables = {}
        for table, columns in self._columns.items():
            owner, row = beside_lists(self._lengths[table], its_setup)
            if len(owner):
                own = {name: column.take(row) for name, column in columns.items()}
                tables[table] = {"circuit_id": circuit_ids[owner], **own}
        ends = [tables[end] for end in _ANTENNA_TABLES]
        used = np.flatnonzero(np.bincount(np.concatenate([end["antenna_id"] for end in ends])))
        for end in ends:
            end["antenna_id"] = circuit_ids[0] + np.searchsorted(used, end["antenna_id"])
        return tables | {"antennas": {"antenna_model": self._models.take(used)}}


def _by_column(table: str, lists: Sequence[Sequence[tuple[Any, ...]]]) -> dict[str, Sequence[Any]]:
    names = [name for name in TABLES[table].columns if name not in ("circuit_id", TABLES[table].id)]
    return dict(zip(names, zip(*chain.from_iterable(lists), strict=True), strict=True))
