"""The interferers that a study's circuits and areas list."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from skywave.flows.planning.services import Service, Situation, Source
from skywave.flows.planning.work import Services, Work
from skywave.schemas.study import Study
from skywave.schemas.study.demand import Demand
from skywave.schemas.study.interferers import (
    Interference,
    Unwanted,
    frequencies_of,
    interfering_circuit,
    needs_aiming,
)
from skywave.transforms.geometry.great_circle import path_between


def work(study: Study) -> Work | None:
    demands: list[Demand] = []
    names: list[str] = []
    services = []
    for wanted in study.other_demands:
        if wanted.interference:
            services.append(_service(wanted, wanted.interference, first=len(names)))
            own = [d for one in wanted.interference.interferers for d in _demands(one, wanted)]
            names += [name for demand in (wanted, *own) for name in demand.names]
            demands += own
    given = Services(lambda layout: layout.circuit_ids.loc[names].to_numpy(), services)
    return Work(demands=demands, services=given) if services else None


def _demands(interferer: Unwanted, wanted: Demand) -> Iterator[Demand]:
    """Its circuits to the wanted receivers, whose antennas stay aimed at the wanted transmitter."""
    antennas = interferer.rx_antennas(wanted.timetables)
    demand = Demand(
        [interfering_circuit(interferer.name, name) for name in wanted.names],
        interferer.station.lat,
        interferer.station.lon,
        wanted.rx_lats,
        wanted.rx_lons,
        interferer.setup._replace(rx_antenna=antennas),
        interferer.timetables(wanted.timetables),
        tx_station=interferer.station.name,
        rx_station=wanted.rx_station,
        role="interfering",
    )
    if not any(map(needs_aiming, antennas)):
        yield demand
        return
    ends = (wanted.tx_lat, wanted.tx_lon, wanted.rx_lats, wanted.rx_lons, wanted.setup.long_path)
    _, _, bearings = path_between(*map(np.asarray, ends))
    for place, bearing in enumerate(bearings.tolist()):
        aimed = tuple(
            one.model_copy(update={"bearing_deg": bearing}) if needs_aiming(one) else one
            for one in antennas
        )
        yield demand._replace(
            names=[demand.names[place]],
            rx_lats=[demand.rx_lats[place]],
            rx_lons=[demand.rx_lons[place]],
            setup=demand.setup._replace(rx_antenna=aimed),
        )


def _service(wanted: Demand, interference: Interference, first: int) -> Service:
    """Its circuits' names are listed from `first` on, and then each interferer's."""
    circuits, frequencies = first + np.arange(len(wanted.names)), frequencies_of(wanted.timetables)
    sources = sorted(
        Source(mhz, one.name, own, one.relative_protection_db or 0, circuits + n * len(circuits))
        for n, one in enumerate(interference.interferers, 1)
        for mhz, own in one.channels(frequencies).items()
    )
    on = {
        mhz: tuple(place for place, source in enumerate(sources) if source.frequency_mhz == mhz)
        for mhz in frequencies
    }
    situations = []
    for epoch, hour, mhz in {slot for one in wanted.timetables for slot in product(*one)}:
        situations.append(Situation(epoch, hour, mhz, False, on[mhz]))
        situations += [Situation(epoch, hour, mhz, True, (place,)) for place in on[mhz]]
    kind, name = ("area", wanted.area) if wanted.area else ("circuit", wanted.names[0])
    return Service(kind, name, interference.required_sir_db, circuits, sources, situations)
