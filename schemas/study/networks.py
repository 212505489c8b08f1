"""A study's networks: circuits that relay traffic from one terminal to another."""

import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Annotated, Self

from pydantic import Field, model_validator

from skywave.schemas.errors import InputWarning, suggest
from skywave.schemas.study.base import BY_NAME, ONE_OR_MANY, Name, PlacedError, Section
from skywave.schemas.study.circuits import end_title
from skywave.schemas.study.core import Core
from skywave.schemas.study.demand import Demand, placed
from skywave.schemas.study.routes import (
    Ends,
    Route,
    find_routes,
    require_chain,
    require_within_limit,
)

Links = Annotated[tuple[Name, ...], ONE_OR_MANY]


class Network(Section):
    """Two terminals, and the circuits that may carry traffic from the one to the other."""

    name: Name
    tx: Name = Field(alias="from")
    """The station where traffic starts."""
    rx: Name = Field(alias="to")
    """The station where it must arrive."""
    links: Links | None = None
    """Names of circuits, each of which works one way. The default is all the study's circuits."""
    routes: Annotated[tuple[Links, ...], Field(min_length=1)] | None = None
    """In place of links, the only routes to use: each a list of circuits, in order."""

    @model_validator(mode="after")
    def _has_two_terminals(self) -> Self:
        self.at_most_one_of("links", "routes")
        if self.tx == self.rx:
            raise PlacedError("The network ends where it starts. Name another station.", "to")
        return self

    def routes_over(self, circuits: Mapping[str, Ends]) -> Sequence[Route]:
        stations = dict.fromkeys(station for ends in circuits.values() for station in ends)
        for key, terminal in (("from", self.tx), ("to", self.rx)):
            if terminal not in stations:
                cure = suggest(terminal, stations)
                raise PlacedError(f"No circuit starts or ends at '{terminal}'. {cure}", key)
        if self.routes:
            self._check_listed(self.routes, circuits)
            return self.routes
        return self._found(circuits)

    def _check_listed(self, routes: Sequence[Route], circuits: Mapping[str, Ends]) -> None:
        for number, route in enumerate(routes):
            with placed("routes", number):
                _require_known(route, circuits)
                require_chain(route, circuits, Ends(self.tx, self.rx))
                if route in routes[:number]:
                    raise PlacedError("This route is listed twice. Remove one.")
        with placed("routes"):
            require_within_limit(len(_links_on(routes)))

    def _found(self, circuits: Mapping[str, Ends]) -> list[Route]:
        with placed("links"):
            _require_known(self.links or (), circuits)
        links = {name: circuits[name] for name in self.links or circuits}
        if not (routes := find_routes(links, Ends(self.tx, self.rx))):
            raise PlacedError(
                f"No route leads from '{self.tx}' to '{self.rx}'. A link works one way only: "
                "add the missing one, or turn one round."
            )
        if idle := sorted(set(self.links or ()).difference(_links_on(routes))):
            warnings.warn(
                f"Network '{self.name}' has links on no route from '{self.tx}' to '{self.rx}', "
                f"which do not count: {', '.join(idle)}. A link works one way only.",
                InputWarning,
                stacklevel=1,
            )
        return routes


class WithNetworks(Core):
    networks: Annotated[tuple[Network, ...], BY_NAME] = ()

    @cached_property
    def circuit_ends(self) -> dict[str, Ends]:
        """A station is known by its name, or else by its place."""
        return {c.title: Ends(end_title(c.tx), end_title(c.rx)) for c in self.circuits}

    @cached_property
    def network_routes(self) -> dict[str, Sequence[Route]]:
        demands = {demand.names[0]: demand for demand in self.demands if demand.area is None}
        routes: dict[str, Sequence[Route]] = {}
        for number, network in enumerate(self.networks):
            with placed("networks", number):
                if network.name in routes:
                    raise PlacedError("Give each network a name of its own.", "name")
                routes[network.name] = network.routes_over(self.circuit_ends)
                _require_alike([demands[name] for name in _links_on(routes[network.name])])
        return routes

    @model_validator(mode="after")
    def _networks_have_routes(self) -> Self:
        if self.networks:
            _ = self.network_routes
        return self


def _links_on(routes: Iterable[Route]) -> list[str]:
    return list(dict.fromkeys(name for route in routes for name in route))


def _require_known(names: Sequence[str], circuits: Mapping[str, Ends]) -> None:
    for number, name in enumerate(names):
        if name not in circuits:
            cure = suggest(name, circuits)
            raise PlacedError(f"'{name}' is not among the circuits. {cure}", number)
        if name in names[:number]:
            raise PlacedError(f"'{name}' is listed twice. Remove one.", number)


_ALIKE: dict[str, Callable[[Demand], set[Hashable]]] = {
    "months": lambda link: {epoch.month for t in link.timetables for epoch in t.epochs},
    "r12": lambda link: {epoch for t in link.timetables for epoch in t.epochs},
    "hours_utc": lambda link: {
        (epoch, hour) for t in link.timetables for epoch in t.epochs for hour in t.hours_utc
    },
    "grades": lambda link: {name for name, _ in link.setup.required_snr_db},
}


def _require_alike(links: Sequence[Demand]) -> None:
    """Links are combined hour by hour and grade by grade, so none may lack what another has."""
    for key, values_of in _ALIKE.items():
        for link in links[1:]:
            if values_of(link) != values_of(links[0]):
                raise PlacedError(
                    f"The links '{links[0].names[0]}' and '{link.names[0]}' differ in {key}. "
                    "Give all of a network's links the same."
                )
