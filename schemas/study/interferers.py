"""The transmitters that interfere with a circuit or an area."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from skywave.schemas.study.base import PlacedError
from skywave.schemas.study.circuits import Interferer, Protected, end_title, station_at
from skywave.schemas.study.installations import Antenna, require_served
from skywave.schemas.study.places import Station
from skywave.schemas.study.resolve import Setup, Timetable, first, setup_of
from skywave.schemas.study.settings import Receiving, Settings, Transmitting

_SAME_ALL_ROUND = {"isotropic", "monopole", "whip", "elevation_table", "frequency_table"}


class Unwanted(NamedTuple):
    """An interferer with its settings settled. `setup` has the wanted circuit's receiver."""

    name: str
    station: Station
    setup: Setup
    frequency_mhz: float | None
    offset_khz: float
    relative_protection_db: float | None

    def channels(self, wanted_mhz: Sequence[float]) -> dict[float, float]:
        """Its frequency, by each of the wanted ones that it meets."""
        if (own := self.frequency_mhz) is None:
            return {mhz: round(mhz + self.offset_khz / 1000, 9) for mhz in wanted_mhz}
        gaps = {mhz: round(abs(mhz - own), 9) for mhz in wanted_mhz}
        return {mhz: own for mhz, gap in gaps.items() if gap == min(gaps.values())}

    def timetables(self, wanted: Sequence[Timetable]) -> tuple[Timetable, ...]:
        """When it must be predicted."""
        channels = self.channels(frequencies_of(wanted))
        own = (sorted({channels[f] for f in t.frequencies_mhz if f in channels}) for t in wanted)
        return tuple(
            timetable._replace(frequencies_mhz=tuple(frequencies))
            for timetable, frequencies in zip(wanted, own, strict=True)
            if frequencies
        )

    def check(self, wanted: Sequence[Timetable]) -> None:
        channels = self.channels(frequencies_of(wanted))
        for wanted_mhz, own_mhz in channels.items():
            if not 2 <= own_mhz <= 30:
                raise PlacedError(
                    f"This puts it on {own_mhz:g} MHz. Keep it within 2 to 30 MHz.", "offset_khz"
                )
            if own_mhz != wanted_mhz and self.relative_protection_db is None:
                raise PlacedError(
                    f"It is {1000 * abs(own_mhz - wanted_mhz):g} kHz from the wanted "
                    f"{wanted_mhz:g} MHz. Add the relative_protection_db for that spacing."
                )
        require_served(channels.values(), self.setup.tx_antenna, "tx_antenna")

    def rx_antennas(self, wanted: Sequence[Timetable]) -> tuple[Antenna, ...]:
        """The receiver's, with bands moved so that it is heard on the wanted signal's antenna."""
        heard_on = {
            own_mhz: next(one for one in self.setup.rx_antenna if wanted_mhz <= one.to_mhz)
            for wanted_mhz, own_mhz in self.channels(frequencies_of(wanted)).items()
        }
        highest_mhz = {antenna: own_mhz for own_mhz, antenna in sorted(heard_on.items())}
        edges = [2.0, *[*highest_mhz.values()][:-1], 30.0]
        if edges[1] == edges[0]:  # A band needs some width, even if it serves only 2 MHz.
            edges[1] = (edges[0] + sorted(heard_on)[1]) / 2
        return tuple(
            antenna.model_copy(update={"from_mhz": low, "to_mhz": high})
            for antenna, (low, high) in zip(highest_mhz, pairwise(edges), strict=True)
        )


class Interference(NamedTuple):
    """What interferes with a circuit or an area, and the S/I that it needs."""

    required_sir_db: float
    interferers: tuple[Unwanted, ...]


def frequencies_of(timetables: Sequence[Timetable]) -> list[float]:
    return sorted({mhz for timetable in timetables for mhz in timetable.frequencies_mhz})


def needs_aiming(antenna: Antenna) -> bool:
    """Whether it is directional, and turns to follow each path."""
    return antenna.bearing_deg is None and antenna.model.type not in _SAME_ALL_ROUND


def interfering_circuit(interferer: str, wanted_circuit: str) -> str:
    return f"{wanted_circuit}/{interferer}"


def interference_of(
    own: Protected, wanted: Setup, stations: Mapping[str, Station], study: Settings
) -> Interference | None:
    if not own.interferers:
        return None
    settled: dict[str, Unwanted] = {}
    for number, interferer in enumerate(own.interferers):
        where = ("interferers", number)
        station = station_at(interferer.tx, stations, *where, "from")
        one = _settled(interferer, station, wanted, study)
        if settled.setdefault(one.name, one) is not one:
            raise PlacedError(f"Two interferers are called '{one.name}'. Give each a name.", *where)
    return Interference(first("required_sir_db", (own, study)), tuple(settled.values()))


def _settled(interferer: Interferer, station: Station, wanted: Setup, study: Settings) -> Unwanted:
    """Its transmitter is its own, or its station's, or the study's, and never the circuit's."""
    keys = {key: getattr(interferer, key) for key in Transmitting.model_fields}
    sending = setup_of(Settings.model_construct(**keys), station, Receiving(), study)
    return Unwanted(
        interferer.name or end_title(interferer.tx),
        station,
        bare(wanted)._replace(
            long_path=bool(interferer.long_path),
            power_kw=sending.power_kw,
            tx_antenna=sending.tx_antenna,
            tx_gain_db=sending.tx_gain_db,
        ),
        interferer.frequency_mhz,
        interferer.offset_khz or 0,
        interferer.relative_protection_db,
    )


def bare(setup: Setup) -> Setup:
    """Without the further results, such as S/N percentiles, that only a wanted circuit needs."""
    return setup._replace(
        **Setup._field_defaults, required_snr_db=setup.required_snr_db[:1], time_percentages=()
    )
