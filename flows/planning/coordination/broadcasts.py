"""A schedule's broadcasts as services, with one circuit for each transmitter and test point."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from skywave.flows.planning.coordination.circuits import ScheduleCircuits, add_test_points
from skywave.flows.planning.coordination.tables import code_names, requirement_pairs, requirements
from skywave.flows.planning.services import Service, Situation, Source
from skywave.flows.planning.work import Layout, Services, Tables, Work
from skywave.schemas.study import Study
from skywave.schemas.study.requirements import Requirement
from skywave.schemas.study.resolve import Epoch
from skywave.schemas.study.schedule import Schedule
from skywave.schemas.values import Month
from skywave.transforms.arrays import Ints
from skywave.transforms.coordination.pairing import Airtime, Spectrum, company


class Broadcast(NamedTuple):
    """A requirement to protect, and the minutes that it shares with each of its interferers.

    Without its own `airtime` it is predicted only in those, and against each interferer alone.
    """

    requirement: Requirement
    interferers: Mapping[Requirement, Airtime]
    airtime: Airtime | None = None


class OnTheAir:
    """The requirements that are on the air in a study's months, with their airtimes."""

    def __init__(self, study: Study, listed: Iterable[Requirement]) -> None:
        self.airtimes = {one: airtime for one in listed if (airtime := study.airtime(one))}
        self._listed = list(self.airtimes)
        channels = [one.channel_khz for one in self._listed]
        self._spectrum = Spectrum(channels, list(self.airtimes.values()))

    def interferers(
        self, wanted: Requirement, airtime: Airtime, schedule: Schedule
    ) -> dict[Requirement, Airtime]:
        reach_khz = max(schedule.needs[wanted.modulation].relative_protection_db, default=0)
        met = self._spectrum.meeting(wanted.channel_khz, reach_khz, airtime)
        return {self._listed[n]: shared for n, shared in met.items() if self._listed[n] != wanted}


def broadcast_work(
    study: Study, schedule: Schedule, listed: Sequence[Requirement], broadcasts: Sequence[Broadcast]
) -> Work:
    """`listed` has every requirement, whether or not it is among the broadcasts."""
    named = {one for wanted, others, _ in broadcasts for one in (wanted, *others)}
    circuits = ScheduleCircuits(study, schedule, named, study.schedule_epochs)
    services = [_service(one, schedule, study.schedule_epochs, circuits) for one in broadcasts]
    batch, numbers = circuits.batch()
    pairs = {wanted: others for wanted, others, _ in broadcasts}

    def ids_by_number(layout: Layout) -> Ints:
        ids = np.empty(numbers[-1] + 1, np.int64)
        ids[numbers] = layout.ids_of(batch)
        return ids

    def run_tables(layout: Layout) -> Tables:
        add_test_points(schedule, numbers, layout.ids_of(batch), layout)
        rows = requirements(listed, schedule, layout)
        epochs = study.schedule_epochs
        return {
            "requirements": rows,
            "code_names": code_names(schedule),
            "requirement_pairs": requirement_pairs(pairs, rows, epochs, layout),
        }

    return Work(circuits=batch, services=Services(ids_by_number, services), run_tables=run_tables)


def _service(
    broadcast: Broadcast,
    schedule: Schedule,
    epochs: Mapping[Month, Sequence[Epoch]],
    circuits: ScheduleCircuits,
) -> Service:
    wanted, interferers, airtime = broadcast
    needs = schedule.needs[wanted.modulation]
    points = np.array(schedule.zones.find(wanted.zones)[0])
    others = sorted(interferers, key=lambda one: str(one.number))
    sources = [
        Source(
            wanted.frequency_mhz,
            str(other.number),
            other.frequency_mhz,
            needs.protection_db(other.channel_khz - wanted.channel_khz),
            circuits.ask(other, points, interferers[other]),
        )
        for other in others
    ]
    shared: dict[tuple[Month, int], dict[int, int]] = defaultdict(dict)
    for place, other in enumerate(others):
        for when, minutes in interferers[other].items():
            shared[when][place] = minutes
    situations = [
        Situation(epoch, hour, wanted.frequency_mhz, alone, places, minutes)
        for month, hour in airtime or shared
        for alone, places, minutes in _situations(
            airtime[month, hour] if airtime else None, shared.get((month, hour), {})
        )
        for epoch in epochs[month]
    ]
    return Service(
        "requirement",
        str(wanted.number),
        needs.required_sir_db,
        circuits.ask(wanted, points, airtime or shared),
        sources,
        situations,
        wanted.modulation,
    )


def _situations(
    own: int | None, others: Mapping[int, int]
) -> Iterator[tuple[bool, tuple[int, ...], int]]:
    """Of one hour: whether it has one interferer alone, which interferers, and its minutes."""
    if own:
        yield from ((False, places, minutes) for places, minutes in company(own, others).items())
    yield from ((True, (place,), minutes.bit_count()) for place, minutes in others.items())
