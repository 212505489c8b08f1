"""Settles what holds for each circuit, from its own settings, its stations' and the study's."""

import math
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from skywave.schemas.antennas import Isotropic
from skywave.schemas.coded import Coded
from skywave.schemas.emissions import EMISSIONS
from skywave.schemas.study.base import PlacedError
from skywave.schemas.study.circuits import Circuit
from skywave.schemas.study.digital import Digital
from skywave.schemas.study.fading import Fading
from skywave.schemas.study.installations import Antenna
from skywave.schemas.study.settings import Grade, Receiving, Settings, Times, Transmitting
from skywave.schemas.values import Month

DEFAULTS = Settings.model_construct(
    hours_utc=tuple(range(24)),
    power_kw=1.0,
    tx_gain_db=0.0,
    rx_gain_db=0.0,
    noise="rural",
    long_path=False,
    bandwidth_hz=3000.0,
    required_snr_db=10.0,
    time_percentages=(),
    wanted_reliability_pct=90.0,
)
MAX_CIRCUITS_PLANNED_UNASKED = 100
ONLY_GRADE = "default"


class Epoch(NamedTuple):
    month: Month
    r12: float


class Timetable(NamedTuple):
    """Every combination of these is a prediction."""

    epochs: tuple[Epoch, ...]
    hours_utc: tuple[int, ...]
    frequencies_mhz: tuple[float, ...]

    @property
    def size(self) -> int:
        return len(self.epochs) * len(self.hours_utc) * len(self.frequencies_mhz)


class Timetables(NamedTuple):
    """A timetable in each row."""

    epochs: Coded[tuple[Epoch, ...]]
    hours_utc: Coded[tuple[int, ...]]
    frequencies_mhz: Coded[tuple[float, ...]]

    def sizes(self) -> NDArray[np.intp]:
        """Three rows: how many epochs each has, how many hours in all, and how many predictions."""
        return np.cumprod([column.map(len).array() for column in self], axis=0)

    def take(self, rows: NDArray[np.intp]) -> "Timetables":
        return Timetables(*(column.take(rows) for column in self))  # type: ignore[arg-type]


class Setup(NamedTuple):
    """Everything about a circuit but its ends and its timetable. The first grade is the main."""

    long_path: bool
    power_kw: float
    tx_antenna: tuple[Antenna, ...]
    tx_gain_db: float
    rx_antenna: tuple[Antenna, ...]
    rx_gain_db: float
    min_elevation_deg: float | None
    noise: str
    bandwidth_hz: float
    required_snr_db: tuple[tuple[str, float], ...]
    time_percentages: tuple[float, ...]
    digital: Digital | None = None
    planning: bool = False
    wanted_reliability_pct: float = 90.0
    emissions: tuple[tuple[str, str], ...] = ()
    fading: Fading | None = None
    operational_ratio: float | None = None


def first_or(key: str, levels: Iterable[object], otherwise: Any) -> Any:
    """The value at the first level that gives one."""
    for level in levels:
        if (value := getattr(level, key)) is not None:
            return value
    return otherwise


def first(key: str, levels: Iterable[object]) -> Any:
    """The same, for a value that must be given."""
    if (value := first_or(key, levels, None)) is None:
        raise PlacedError(f"{key} is not given. Set it here, or at the top of the study.")
    return value


@cache
def _isotropic() -> tuple[Antenna, ...]:
    return (Antenna.model_construct(model=Isotropic()),)


@lru_cache(maxsize=4096)
def _every_pair(months: tuple[Month, ...], r12s: tuple[float, ...]) -> tuple[Epoch, ...]:
    return tuple(Epoch(month, r12) for month in months for r12 in dict.fromkeys(r12s))


def epochs_of(*levels: Times) -> tuple[Epoch, ...]:
    months, r12 = first("months", levels), first("r12", levels)
    if not isinstance(r12, dict):
        return _every_pair(months, r12)
    epochs = []
    for month in months:
        value = r12.get(month, r12.get(Month(None, month.number)))
        if value is None:
            raise PlacedError(f"r12 has no value for {month}. Add one.", "r12")
        epochs.append(Epoch(month, value))
    return tuple(epochs)


def timetable_of(own: Settings, study: Settings) -> Timetable:
    return Timetable(
        epochs_of(own, study), hours_listed(own, study), frequencies_listed(own, study)
    )


def hours_listed(own: Settings, study: Settings) -> tuple[int, ...]:
    return _in_order(own.hours_utc or first("hours_utc", (study, DEFAULTS)))


def frequencies_listed(own: Settings, study: Settings) -> tuple[float, ...]:
    return _in_order(own.frequencies_mhz or first("frequencies_mhz", (study, DEFAULTS)))


def _in_order(values: tuple[Any, ...]) -> tuple[Any, ...]:
    return values if len(values) == 1 else tuple(sorted(set(values)))


def setup_of(own: Settings, tx: Transmitting, rx: Receiving, study: Settings) -> Setup:
    levels = (own, study, DEFAULTS)
    sending, receiving = (own, tx, study, DEFAULTS), (own, rx, study, DEFAULTS)
    bandwidth_hz = float(first("receiver_bandwidth_hz", levels))
    requirer = next(level for level in levels if level.grades or level.is_given)
    grades = requirer.grades or {ONLY_GRADE: requirer}
    return Setup(
        long_path=first("long_path", levels),
        power_kw=first("kilowatts", sending),
        tx_antenna=first_or("tx_antenna", sending, _isotropic()),
        tx_gain_db=first("tx_gain_db", sending),
        rx_antenna=first_or("rx_antenna", receiving, _isotropic()),
        rx_gain_db=first("rx_gain_db", receiving),
        min_elevation_deg=first_or("min_elevation_deg", levels, None),
        noise=first("noise", receiving),
        bandwidth_hz=bandwidth_hz,
        required_snr_db=tuple(
            (name, _in_band(grade, bandwidth_hz, main=not number))
            for number, (name, grade) in enumerate(grades.items())
        ),
        time_percentages=tuple(sorted(set(first("time_percentages", levels)))),
        fading=first_or("fading", levels, None),
        operational_ratio=first_or("operational_ratio", levels, None),
        digital=own.digital or study.digital,
        planning=_is_planned(own, study),
        wanted_reliability_pct=first("wanted_reliability_pct", levels),
        emissions=tuple(
            (name, grade.emission)
            for name, grade in grades.items()
            if grade.emission and not grade.has_snr
        ),
    )


def _is_planned(own: Settings, study: Settings) -> bool:
    """As asked, or else if it is one of a few circuits and its entries fill the day."""
    if (asked := first_or("planning", (own, study), None)) is not None:
        return bool(asked)
    circuits: tuple[Circuit, ...] = getattr(study, "circuits", ())
    if len(circuits) > MAX_CIRCUITS_PLANNED_UNASKED or not isinstance(own, Circuit):
        return False
    if not any(circuit is own for circuit in circuits):
        return False
    entries = [circuit for circuit in circuits if circuit.title == own.title]
    return len({h for entry in entries for h in first("hours_utc", (entry, study, DEFAULTS))}) == 24


def _in_band(grade: Grade, bandwidth_hz: float, main: bool) -> float:
    if grade.required_snr_db_hz is not None:
        return grade.required_snr_db_hz - 10 * math.log10(bandwidth_hz)
    if grade.required_snr_db is not None:
        return grade.required_snr_db
    assert grade.emission is not None
    emission = EMISSIONS[grade.emission]
    # A further grade shares the main one's bandwidth, but its receiver would have its own.
    own_hz = bandwidth_hz if main else emission.bandwidth_hz
    return emission.required_snr_db(own_hz) + 10 * math.log10(own_hz / bandwidth_hz)
