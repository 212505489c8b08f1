"""The core of a study: its name, stations, HF circuits and areas."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Annotated, Self

from pydantic import (
    AfterValidator,
    Field,
    GetPydanticSchema,
    WrapSerializer,
    WrapValidator,
    model_validator,
)

from skywave.schemas.errors import suggest
from skywave.schemas.methods import (
    DEFAULT_METHOD,
    METHODS,
    SWITCHES,
    Method,
    plain_method_name,
    switched,
)
from skywave.schemas.study.base import BY_NAME, Name, PlacedError
from skywave.schemas.study.circuit_list import CircuitList, checked_circuits
from skywave.schemas.study.circuits import Area, Circuit, Protection, Served
from skywave.schemas.study.demand import Demand, area_demand, circuit_demands, claim_names, placed
from skywave.schemas.study.listed_demands import ListedDemands, listed_demands
from skywave.schemas.study.places import Station
from skywave.schemas.study.resolve import Setup
from skywave.schemas.study.settings import Settings

MAX_CIRCUITS = 4_000_000

# A tuple, unless a long list in a file gave them.
Circuits = Annotated[
    Sequence[Circuit],
    GetPydanticSchema(lambda _, schema_of: schema_of(tuple[Circuit, ...])),
    BY_NAME,
    WrapValidator(checked_circuits),
    WrapSerializer(lambda circuits, dump: dump(tuple(circuits))),
]


def _method_name(written: str) -> str:
    if (name := plain_method_name(written)) not in METHODS:
        raise ValueError(f"'{written}' is no HF method. {suggest(name, METHODS)}")
    return name


def _switch_names(switches: dict[str, bool]) -> dict[str, bool]:
    for name in switches:
        if name not in SWITCHES:
            raise PlacedError(f"'{name}' is no switch. {suggest(name, SWITCHES)}", name)
    return switches


class Core(Served, Protection, Settings):
    """Stations, circuits and areas, and the settings that hold where they give none."""

    name: Name
    """A newer run of the same name and month replaces an older one in the plain views."""
    method: Annotated[str, AfterValidator(_method_name), Field(examples=list(METHODS))] = (
        DEFAULT_METHOD
    )
    """The HF method: sg3, p533-14, p533-9, iturhfprop-14.2, or sg3-plus, which is not ITU's."""
    switches: Annotated[dict[str, bool], AfterValidator(_switch_names)] | None = None
    """ITURHFProp's departures, each turned on over sg3 or off in iturhfprop-14.2."""
    minute_past_hour: Annotated[int, Field(ge=0, le=59)] | None = None
    """The minute of each hour that HF is predicted for. The default is 0, or 30 with a schedule."""
    stations: Annotated[tuple[Station, ...], BY_NAME] = ()
    circuits: Circuits = ()
    areas: Annotated[tuple[Area, ...], BY_NAME] = ()

    @model_validator(mode="after")
    def _switches_fit_the_method(self) -> Self:
        try:
            switched(METHODS[self.method], self.switches or {})
        except ValueError as error:
            raise PlacedError(str(error), "switches") from None
        return self

    @property
    def hf_method(self) -> Method:
        """The method's choices, with any that the study makes itself."""
        method = switched(METHODS[self.method], self.switches or {})
        return replace(method, minute_past_hour=self.minute_past_hour or 0)

    @cached_property
    def stations_by_name(self) -> dict[str, Station]:
        named: dict[str, Station] = {}
        for number, station in enumerate(self.stations):
            if station.name is None or station.name in named:
                raise PlacedError("Give each station a name of its own.", "stations", number)
            named[station.name] = station
        return named

    @cached_property
    def demands(self) -> list[Demand]:
        """The HF circuits to predict. A run takes them in their two forms, which is quicker."""
        return [*(self.listed_demands or ()), *self.other_demands]

    @property
    def setups(self) -> list[Setup]:
        """Each one that any demand has."""
        listed = self.listed_demands.setups.values if self.listed_demands else ()
        return [*listed, *(demand.setup for demand in self.other_demands)]

    @cached_property
    def listed_demands(self) -> ListedDemands | None:
        if not isinstance(self.circuits, CircuitList):
            return None
        return listed_demands(self.circuits, self.stations_by_name, self)

    @cached_property
    def other_demands(self) -> list[Demand]:
        listed = self.listed_demands
        demands = circuit_demands(() if listed else self.circuits, self.stations_by_name, self)
        taken = set(listed.names) if listed else {demand.names[0] for demand in demands}
        with placed("circuits"):
            claim_names(taken, [name for demand in demands for name in demand.interfering_names])
        for number, area in enumerate(self.areas):
            with placed("areas", number):
                demands.append(area_demand(area, self.stations_by_name, self))
                claim_names(taken, [*demands[-1].names, *demands[-1].interfering_names])
                if len(taken) > MAX_CIRCUITS:
                    raise PlacedError(f"A study may have {MAX_CIRCUITS:,} circuits. Split it.")
        return demands

    def predictions_asked(self) -> int:
        """A section that asks for predictions of its own adds them."""
        listed = self.listed_demands.predictions if self.listed_demands else 0
        return listed + sum(demand.predictions for demand in self.other_demands)
