"""A study's LF and MF circuits, with every setting settled."""

import math
import warnings
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from skywave.schemas.errors import InputWarning
from skywave.schemas.lfmf_methods import LONGEST_KM, SHORTEST_KM
from skywave.schemas.study.base import PlacedError
from skywave.schemas.study.circuits import end_title, station_at
from skywave.schemas.study.core import MAX_CIRCUITS, Core
from skywave.schemas.study.demand import claim_names, placed
from skywave.schemas.study.lfmf_entries import (
    Broadcast,
    Coast,
    Interferer,
    Lfmf,
    LfmfArea,
    LfmfCircuit,
    Separation,
)
from skywave.schemas.study.places import Station
from skywave.schemas.study.resolve import DEFAULTS, Epoch, epochs_of, first, first_or
from skywave.schemas.study.settings import Transmitting

# Where a radial is sampled: closely while the field changes fast.
RADIAL_KM = (*range(SHORTEST_KM, 1000, 25), *range(1000, LONGEST_KM + 1, 100))


class Sender(NamedTuple):
    """One transmitter. `names` has its circuit to each of the demand's receivers."""

    names: Sequence[str]
    area: str | None
    station: Station
    power_kw: float
    height_wavelengths: float | None
    gv_db: float | Mapping[float, float] | None
    gh_db: float | Mapping[float, float]
    layer: str | None
    coasts: tuple[Coast | None, Coast | None]


class Slots(NamedTuple):
    """Every combination of these is a prediction."""

    epochs: tuple[Epoch, ...]
    hours_utc: tuple[int, ...]


class LfmfDemand(NamedTuple):
    """Receivers on one frequency. The first sender is wanted, and the others interfere.

    A separation has no places yet: its receivers lie at `RADIAL_KM` along each of `bearings_deg`.
    """

    senders: Sequence[Sender]
    frequency_khz: float
    slots: Slots
    rx_lats: Sequence[float] = ()
    rx_lons: Sequence[float] = ()
    rx_station: str | None = None
    bearings_deg: Sequence[float] = ()
    level_dbuv_m: float = math.nan


class WithLfmf(Core):
    lfmf: Lfmf | None = None
    """LF and MF sky wave, by P.1147."""

    @cached_property
    def lfmf_demands(self) -> list[LfmfDemand]:
        if self.lfmf is None:
            return []
        demands, taken = [], {name for demand in self.demands for name in demand.names}
        for kind in ("circuits", "areas", "separations"):
            for number, entry in enumerate(getattr(self.lfmf, kind)):
                with placed("lfmf", kind, number):
                    demands.append(self._lfmf_demand(entry))
                    for sender in demands[-1].senders:
                        claim_names(taken, sender.names)
                    if len(taken) > MAX_CIRCUITS:
                        raise PlacedError(f"A study may have {MAX_CIRCUITS:,} circuits. Split it.")
        givers: list[Transmitting] = [self, *(s.station for d in demands for s in d.senders)]
        if not self.demands and any(giver.tx_antenna or giver.tx_gain_db for giver in givers):
            message = "tx_antenna and tx_gain_db are for HF, and unused. LF/MF has gv_db and gh_db."
            warnings.warn(message, InputWarning, stacklevel=1)
        return demands

    def predictions_asked(self) -> int:
        return super().predictions_asked() + self.lfmf_predictions_asked()

    def lfmf_predictions_asked(self) -> int:
        return sum(
            len(sender.names) * len(demand.slots.epochs) * len(demand.slots.hours_utc)
            for demand in self.lfmf_demands
            for sender in demand.senders
        )

    def _lfmf_demand(self, entry: LfmfCircuit | LfmfArea | Separation) -> LfmfDemand:
        frequency, slots = entry.frequency_khz, self._lfmf_slots(entry)
        if isinstance(entry, Separation):
            bearings = sorted({bearing % 360 for bearing in entry.bearings_deg})
            names = [f"{entry.name}:{one:g}deg,{km}km" for one in bearings for km in RADIAL_KM]
            senders = [self._lfmf_sender(entry, names, entry.name)]
            return LfmfDemand(senders, frequency, slots, (), (), None, bearings, entry.level_dbuv_m)
        if isinstance(entry, LfmfArea):
            area, rx_station, (names, lats, lons) = entry.name, None, entry.receivers()
        else:
            rx = station_at(entry.rx, self.stations_by_name, "to")
            area, rx_station, names, lats, lons = None, rx.name, [entry.title], [rx.lat], [rx.lon]
        senders = [self._lfmf_sender(entry, names, area)]
        for number, other in enumerate(entry.interferers or ()):
            suffix = f"/{other.name or end_title(other.tx)}"
            with placed("interferers", number):
                its_names = [name + suffix for name in names]
                senders.append(self._lfmf_sender(other, its_names, area and area + suffix))
        return LfmfDemand(senders, frequency, slots, lats, lons, rx_station)

    def _lfmf_slots(self, entry: Broadcast) -> Slots:
        assert self.lfmf is not None
        hours = first("hours_utc", (entry, self.lfmf, self, DEFAULTS))
        return Slots(epochs_of(entry, self.lfmf, self), tuple(sorted(set(hours))))

    def _lfmf_sender(
        self,
        own: LfmfCircuit | LfmfArea | Separation | Interferer,
        names: Sequence[str],
        area: str | None,
    ) -> Sender:
        assert self.lfmf is not None
        station, levels = station_at(own.tx, self.stations_by_name, "from"), (own, self.lfmf)
        mast = own if own.height_wavelengths or own.gv_db is not None else self.lfmf
        layer = first_or("layer", levels, "auto")
        return Sender(
            names=names,
            area=area,
            station=station,
            power_kw=first("kilowatts", (own, station, self.lfmf, self, DEFAULTS)),
            height_wavelengths=(mast.height_wavelengths or 0.25) if mast.gv_db is None else None,
            gv_db=mast.gv_db,
            gh_db=first_or("gh_db", levels, 0.0),
            layer=None if layer == "auto" else layer,
            coasts=(getattr(own, "tx_sea", None), getattr(own, "rx_sea", None)),
        )
