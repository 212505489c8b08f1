"""Circuits and areas: who transmits to whom."""

from collections.abc import Mapping
from typing import Annotated, Self

from pydantic import Discriminator, Field, Tag, model_validator

from skywave.schemas.errors import suggest
from skywave.schemas.study.base import BY_NAME, ONE_OR_MANY, Name, Number, PlacedError, Section
from skywave.schemas.study.places import Grid, Point, Station
from skywave.schemas.study.settings import Decibels, Settings, Transmitting
from skywave.schemas.values import Flag, FrequencyMhz

SERVICE_AREA_PCT = 80.0
SERVICE_TIME_PCT = 90.0

Share = Annotated[Number, Field(ge=0.01, le=100)]
End = Annotated[
    Annotated[Name, Tag("<name>")] | Annotated[Station, Tag("<station>")],
    Discriminator(lambda end: "<name>" if isinstance(end, str | int) else "<station>"),
]


def station_at(end: str | Station, stations: Mapping[str, Station], *where: str | int) -> Station:
    """The station that an end names, or the one that it spells out."""
    if isinstance(end, Station):
        return end
    if end not in stations:
        raise PlacedError(f"'{end}' is not among the stations. {suggest(end, stations)}", *where)
    return stations[end]


class Link(Section):
    """From one transmitter to one receiver."""

    name: Name | None = None
    """The default joins the two stations' names."""
    tx: End = Field(alias="from")
    """The transmitter: a station's name, or its keys written out."""
    rx: End = Field(alias="to")
    """The receiver, likewise."""

    @property
    def title(self) -> str:
        return self.name or link_title(self.tx, self.rx)


class Coverage(Section):
    """From one transmitter to every point of a grid or a list."""

    name: Name
    tx: End = Field(alias="from")
    """The transmitter: a station's name, or its keys written out."""
    grid: Grid | None = None
    points: Annotated[tuple[Point, ...], BY_NAME, Field(min_length=1)] | None = None
    """Test points, in place of a grid."""

    @model_validator(mode="after")
    def _grid_or_points(self) -> Self:
        self.at_most_one_of("grid", "points")
        if self.grid is None and self.points is None:
            raise ValueError("An area needs a grid or points. Add one of them.")
        return self

    def receivers(self) -> tuple[list[str], list[float], list[float]]:
        """The name of each point's circuit, its latitude and its longitude."""
        if self.grid:
            lats, lons = self.grid.axes()
            rows, columns = ([_degrees(angle) for angle in axis] for axis in (lats, lons))
            names = [f"{self.name}:{row},{column}" for row in rows for column in columns]
            return names, [lat for lat in lats for _ in lons], lons * len(lats)
        points = self.points or ()
        names = [f"{self.name}:{end_title(point)}" for point in points]
        return names, [point.lat for point in points], [point.lon for point in points]


class Interferer(Transmitting):
    """A transmitter on or beside the wanted channel. By default it is on every wanted frequency."""

    name: Name | None = None
    """The default is its station's."""
    tx: End = Field(alias="from")
    """The transmitter: a station's name, or its keys written out."""
    frequency_mhz: FrequencyMhz | None = None
    """Its one frequency. It interferes only with the nearest wanted frequency."""
    offset_khz: Annotated[Number, Field(ge=-1000, le=1000)] | None = None
    """Its distance above each wanted frequency."""
    relative_protection_db: Annotated[Number, Field(ge=-200, le=100)] | None = None
    """Added to its power. The default is 0 on the wanted channel, and there is none beside it."""
    long_path: Flag | None = None
    """It arrives the long way round. The default is the short way."""

    @model_validator(mode="after")
    def _one_frequency(self) -> Self:
        self.at_most_one_of("frequency_mhz", "offset_khz")
        return self


class Protection(Section):
    required_sir_db: Decibels | None = None
    """The S/I needed against interferers: the co-channel protection ratio."""


class Protected(Protection):
    interferers: Annotated[tuple[Interferer, ...], ONE_OR_MANY] | None = None
    """Transmitters that interfere with it."""


class Served(Section):
    service_area_pct: Share | None = None
    """The share of an area's points that its service reliability holds for. The default is 80."""
    service_time_pct: Share | None = None
    """The reliability at which a point counts as served. The default is 90."""


class Circuit(Protected, Settings, Link):
    """An HF circuit. Entries that share a name are one circuit with several timetables."""


class Area(Served, Protected, Settings, Coverage):
    """An HF service area. Each of its points is a circuit, named `area:point`."""


def link_title(tx: str | Point, rx: str | Point) -> str:
    return f"{end_title(tx)}-{end_title(rx)}"


def end_title(end: str | Point) -> str:
    if isinstance(end, str):
        return end
    return end.name or f"{_degrees(end.lat)},{_degrees(end.lon)}"


def _degrees(angle: float) -> str:
    return f"{angle:.6f}".rstrip("0").rstrip(".")
