"""Groups of circuits that are to share a few frequencies, and the operators' clock."""

import math
from functools import cached_property
from typing import Annotated, NamedTuple, Self

from pydantic import AfterValidator, Field, model_validator

from skywave.schemas.errors import suggest
from skywave.schemas.study.base import BY_NAME, ONE_OR_MANY, Name, PlacedError, Section
from skywave.schemas.study.core import Core
from skywave.schemas.study.demand import Demand, placed
from skywave.schemas.values.time_zones import time_zone_name

DEFAULT_COUNT = 4
UNASKED_GROUP = "all circuits"
# A search that nobody asked for must be over at once, even if it has to weigh every set.
_MOST_VALUES_UNASKED = 300_000_000

Names = Annotated[tuple[Name, ...], ONE_OR_MANY]


class FrequencyGroup(Section):
    """Circuits that are to share a few frequencies, chosen from those that they list."""

    name: Name
    circuits: Names | None = None
    """Names of circuits. The default is all the study's circuits."""
    stations: Names | None = None
    """In place of circuits: every circuit that has both its ends among these stations."""
    count: Annotated[int, Field(ge=1, le=12)] = DEFAULT_COUNT
    """The best set is found for each number of frequencies up to this one."""
    grade: Name | None = None
    """The grade of service. The default is each circuit's main grade."""

    @model_validator(mode="after")
    def _circuits_or_stations(self) -> Self:
        self.at_most_one_of("circuits", "stations")
        return self


class Members(NamedTuple):
    """`grades` has each circuit's grade, by the circuit's name."""

    most_frequencies: int
    grades: dict[str, str]


class WithFrequencyGroups(Core):
    frequency_groups: Annotated[tuple[FrequencyGroup, ...], BY_NAME] | None = None
    """The default is one group of all the circuits with `planning`, if they list the same
    frequencies. An empty list asks for none."""
    time_zone: Annotated[str, AfterValidator(time_zone_name)] | None = None
    """The local time of the operators' sheet, such as Africa/Juba or UTC+2. The default is UTC."""

    @cached_property
    def group_members(self) -> dict[str, Members]:
        if not (self.frequency_groups or any(setup.planning for setup in self.setups)):
            return {}
        circuits = {demand.names[0]: demand for demand in self.demands if demand.area is None}
        if self.frequency_groups is None:
            return _unasked([demand for demand in circuits.values() if demand.setup.planning])
        members: dict[str, Members] = {}
        for number, group in enumerate(self.frequency_groups):
            with placed("frequency_groups", number):
                if group.name in members:
                    raise PlacedError("Give each group a name of its own.", "name")
                members[group.name] = Members(group.count, _grades(group, _chosen(group, circuits)))
        return members

    @model_validator(mode="after")
    def _groups_have_members(self) -> Self:
        if self.frequency_groups:
            _ = self.group_members
        return self


def _chosen(group: FrequencyGroup, circuits: dict[str, Demand]) -> list[Demand]:
    for number, name in enumerate(group.circuits or ()):
        if name not in circuits:
            cure = suggest(name, circuits)
            raise PlacedError(f"'{name}' is not among the circuits. {cure}", "circuits", number)
    chosen = [circuits[name] for name in group.circuits or circuits]
    if stations := group.stations:
        ends = sorted({end for c in chosen for end in (c.tx_station, c.rx_station) if end})
        chosen = [c for c in chosen if c.tx_station in stations and c.rx_station in stations]
        for number, name in enumerate(stations):
            if name not in ends:
                fault = f"No circuit starts or ends at '{name}'. {suggest(name, ends)}"
                raise PlacedError(fault, "stations", number)
        for number, name in enumerate(stations):
            if not any(name in (c.tx_station, c.rx_station) for c in chosen):
                fault = f"No circuit joins '{name}' to the others. Add one, or remove the station."
                raise PlacedError(fault, "stations", number)
    if not chosen:
        raise PlacedError("The study has no HF circuits to group. Add some under `circuits`.")
    return chosen


def _grades(group: FrequencyGroup | None, circuits: list[Demand]) -> dict[str, str]:
    grades = {}
    for circuit in circuits:
        own = [name for name, _ in circuit.setup.required_snr_db]
        grades[circuit.names[0]] = grade = group.grade if group and group.grade else own[0]
        if grade not in own:
            cure = suggest(grade, own)
            raise PlacedError(
                f"Circuit '{circuit.names[0]}' has no grade '{grade}'. {cure}", "grade"
            )
    return grades


def _unasked(circuits: list[Demand]) -> dict[str, Members]:
    timetables = [timetable for circuit in circuits for timetable in circuit.timetables]
    lists = {timetable.frequencies_mhz for timetable in timetables}
    if len(circuits) < 2 or len(lists) > 1 or (listed := len(lists.pop())) < 2:
        return {}
    hours, count = sum(timetable.size for timetable in timetables) // listed, 1
    while count < DEFAULT_COUNT and hours * math.comb(listed, count + 1) <= _MOST_VALUES_UNASKED:
        count += 1
    return {UNASKED_GROUP: Members(count, _grades(None, circuits))}
