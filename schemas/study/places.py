"""Stations, grids and listed points."""

import math
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from skywave.schemas.study.base import Name, Number, PlacedError, Section
from skywave.schemas.study.settings import Receiving, Transmitting
from skywave.schemas.values import Latitude, Longitude, parse_place

MAX_GRID_POINTS = 2_000_000


class Place(Section):
    """`lat` and `lon`, or a `place` that gives both: a Maidenhead locator or "52N19 2W43"."""

    lat: Latitude
    """Latitude: 52.31, 52.31N, 52N19, or degrees, minutes and seconds."""
    lon: Longitude
    """Longitude, east positive."""

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, value: Any) -> Any:
        if isinstance(value, (str, list, tuple)):
            value = {"place": value}
        if not isinstance(value, dict) or "place" not in value:
            return value
        if "lat" in value or "lon" in value:
            raise PlacedError("lat or lon is given too. Keep one of the two forms.", "place")
        rest = dict(value)
        place = rest.pop("place")
        if isinstance(place, list | tuple) and len(place) == 2:
            return {"lat": place[0], "lon": place[1], **rest}
        try:
            lat, lon = parse_place(str(place))
        except ValueError as error:
            raise PlacedError(str(error), "place") from None
        return {"lat": lat, "lon": lon, **rest}


class Point(Place):
    """A test point of an area."""

    name: Name | None = None
    """The default is its coordinates."""


class Station(Receiving, Transmitting, Point):
    """A place, with the settings that hold whenever it transmits or receives."""


class Grid(Section):
    """Points at even steps from the south-west corner. It may cross the date line."""

    south: Latitude
    north: Latitude
    west: Longitude
    east: Longitude
    step_deg: Annotated[Number, Field(ge=1e-4, le=360)]
    """Step in latitude, and in longitude unless lon_step_deg is given."""
    lon_step_deg: Annotated[Number, Field(ge=1e-4, le=360)] | None = None
    """Step in longitude."""

    @model_validator(mode="after")
    def _within_limits(self) -> Self:
        if self.north < self.south:
            raise PlacedError("north lies south of south. Swap them.", "north")
        if self.size > MAX_GRID_POINTS:
            raise PlacedError(
                f"The grid has {self.size:,} points, and the limit is {MAX_GRID_POINTS:,}. "
                "Use a larger step or a smaller area.",
                "step_deg",
            )
        return self

    @property
    def size(self) -> int:
        return math.prod(self._shape)

    @property
    def _shape(self) -> tuple[int, int]:
        width = self.east - self.west + (360 if self.east < self.west else 0)
        steps = (self.north - self.south) / self.step_deg, width / self._lon_step
        return math.floor(steps[0] + 1e-9) + 1, math.floor(steps[1] + 1e-9) + 1

    @property
    def _lon_step(self) -> float:
        return self.lon_step_deg or self.step_deg

    def axes(self) -> tuple[list[float], list[float]]:
        """The latitudes and the longitudes, rounded so that 0.1° steps give round numbers."""
        rows, columns = self._shape
        lats = [min(round(self.south + row * self.step_deg, 9), 90) + 0.0 for row in range(rows)]
        lons = [round(self.west + column * self._lon_step, 9) for column in range(columns)]
        return lats, [round(lon - 360 * (lon > 180), 9) + 0.0 for lon in lons]
