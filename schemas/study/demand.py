"""The HF circuits that a study asks for, with every setting settled."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from skywave.schemas.study.base import PlacedError
from skywave.schemas.study.circuits import Area, Circuit, station_at
from skywave.schemas.study.installations import require_served
from skywave.schemas.study.interferers import (
    Interference,
    Unwanted,
    interference_of,
    interfering_circuit,
)
from skywave.schemas.study.places import Station
from skywave.schemas.study.resolve import (
    MAX_CIRCUITS_PLANNED_UNASKED,
    Setup,
    Timetable,
    setup_of,
    timetable_of,
)
from skywave.schemas.study.settings import Receiving, Settings

_NOT_SETUP = {
    "name",
    "tx",
    "rx",
    "lat",
    "lon",
    "months",
    "r12",
    "hours_utc",
    "frequencies_mhz",
    "interferers",
}


class Demand(NamedTuple):
    """Circuits from one transmitter that differ only in name and in the receiver's place."""

    names: Sequence[str]
    tx_lat: float
    tx_lon: float
    rx_lats: Sequence[float]
    rx_lons: Sequence[float]
    setup: Setup
    timetables: tuple[Timetable, ...]
    area: str | None = None
    tx_station: str | None = None
    rx_station: str | None = None
    role: str = "wanted"
    interference: Interference | None = None

    def checked(self) -> "Demand":
        """Itself, once it is sure that every frequency has its antennas."""
        for timetable in self.timetables:
            require_antennas(timetable.frequencies_mhz, self.setup)
        for number, interferer in enumerate(self._interferers):
            with placed("interferers", number):
                interferer.check(self.timetables)
        return self

    @property
    def interfering_names(self) -> list[str]:
        """Of the circuits from its interferers to its receivers."""
        return [
            interfering_circuit(one.name, name) for one in self._interferers for name in self.names
        ]

    @property
    def predictions(self) -> int:
        """With its interferers'."""
        if not self.interference:
            return len(self.names) * sum([timetable.size for timetable in self.timetables])
        unwanted = (t for one in self._interferers for t in one.timetables(self.timetables))
        return len(self.names) * sum(t.size for t in (*self.timetables, *unwanted))

    @property
    def _interferers(self) -> tuple[Unwanted, ...]:
        return self.interference.interferers if self.interference else ()


def require_antennas(frequencies_mhz: Sequence[float], setup: Setup) -> None:
    require_served(frequencies_mhz, setup.tx_antenna, "tx_antenna")
    require_served(frequencies_mhz, setup.rx_antenna, "rx_antenna")


@contextmanager
def placed(*location: str | int) -> Iterator[None]:
    """Says where in the study the faults of this block lie."""
    try:
        yield
    except PlacedError as error:
        raise PlacedError(str(error), *location, *error.location) from None


def circuit_demands(
    circuits: Sequence[Circuit], stations: Mapping[str, Station], study: Settings
) -> list[Demand]:
    demands: dict[str, Demand] = {}
    setups: dict[object, Setup] = {}
    for number, circuit in enumerate(circuits):
        try:
            tx, rx = (
                station_at(circuit.tx, stations, "from"),
                station_at(circuit.rx, stations, "to"),
            )
            # Only in a short list can more than a circuit's own keys decide its setup.
            short = len(circuits) <= MAX_CIRCUITS_PLANNED_UNASKED
            key = number if short else (setup_keys(circuit), setup_keys(tx), setup_keys(rx))
            setup = setups.get(key) or setups.setdefault(key, setup_of(circuit, tx, rx, study))
            title = circuit.title
            demand = Demand(
                [title],
                tx.lat,
                tx.lon,
                [rx.lat],
                [rx.lon],
                setup,
                (timetable_of(circuit, study),),
                tx_station=tx.name,
                rx_station=rx.name,
                interference=interference_of(circuit, setup, stations, study),
            ).checked()
            demands[title] = _merged(demands[title], demand) if title in demands else demand
        except PlacedError as error:
            raise PlacedError(str(error), "circuits", number, *error.location) from None
    return list(demands.values())


def setup_keys(section: Circuit | Station) -> tuple[tuple[str, object], ...]:
    """What it says that bears on a setup. Grades come as a mapping, whose order counts."""
    if not (names := section.__pydantic_fields_set__ - _NOT_SETUP):
        return ()
    values = [(name, getattr(section, name)) for name in names]
    return tuple([(name, tuple(v.items()) if isinstance(v, dict) else v) for name, v in values])


def _merged(earlier: Demand, later: Demand) -> Demand:
    if earlier._replace(timetables=()) != later._replace(timetables=()):
        pairs = zip(Setup._fields, earlier.setup, later.setup, strict=True)
        rest = "pair of ends" if earlier.interference == later.interference else "interference"
        differing = next((name for name, old, new in pairs if old != new), rest)
        raise PlacedError(
            f"An earlier circuit is called '{later.names[0]}' too, with another {differing}. "
            "Give this one its own name: those that share a name may differ only in months, "
            "R12, hours and frequencies.",
            "name",
        )
    return earlier._replace(timetables=(*earlier.timetables, *later.timetables))


def area_demand(area: Area, stations: Mapping[str, Station], study: Settings) -> Demand:
    tx = station_at(area.tx, stations, "from")
    names, lats, lons = area.receivers()
    setup = setup_of(area, tx, Receiving(), study)
    timetables = (timetable_of(area, study),)
    demand = Demand(names, tx.lat, tx.lon, lats, lons, setup, timetables, area.name, tx.name)
    return demand._replace(interference=interference_of(area, setup, stations, study)).checked()


def claim_names(taken: set[str], names: Sequence[str]) -> None:
    """Adds circuits to the names in use, refusing any that is there already."""
    for name in names:
        if name in taken:
            raise PlacedError(f"Two circuits would be called '{name}'. Rename or remove one.")
        taken.add(name)
