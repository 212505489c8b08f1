"""The grid of an area, which VOACAP lays out in degrees or in kilometres from a centre."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from skywave.formats.voacap.cards import Card
from skywave.schemas.study.places import MAX_GRID_POINTS
from skywave.transforms.geometry.great_circle import travel

_KILOMETRES, _DEGREES = 0, 1


class Area(NamedTuple):
    """x runs east and y north. Both edges are among the points."""

    centre_lat: float
    centre_lon: float
    x_min: float
    x_max: float
    y_min: float
    y_max: float
    x_count: float
    y_count: float
    kind: float

    def receivers(self) -> dict[str, Any]:
        """A study's `grid` where that can say the same, and else its `points`."""
        is_plain = -180 <= self.x_min < self.x_max <= 180 and self.y_min < self.y_max
        if self.kind != _DEGREES or not is_plain or min(self.x_count, self.y_count) < 2:
            return {"points": self.points()}
        grid = {"south": self.y_min, "north": self.y_max, "west": self.x_min, "east": self.x_max}
        grid["step_deg"] = (self.y_max - self.y_min) / (self.y_count - 1)
        grid["lon_step_deg"] = (self.x_max - self.x_min) / (self.x_count - 1)
        return {"grid": grid}

    def points(self) -> list[dict[str, float]]:
        x, y = np.meshgrid(
            np.linspace(self.x_min, self.x_max, int(self.x_count)),
            np.linspace(self.y_min, self.y_max, int(self.y_count)),
        )
        if self.kind == _KILOMETRES:
            centre = np.array(self.centre_lat), np.array(self.centre_lon)
            lats, lons = travel(*centre, np.degrees(np.arctan2(x, y)), np.hypot(x, y))
        else:
            lats, lons = y, (x + 180) % 360 - 180
        rounded = ((angles.round(4) + 0.0).ravel().tolist() for angles in (lats, lons))
        return [{"lat": lat, "lon": lon} for lat, lon in dict.fromkeys(zip(*rounded, strict=True))]


def checked_area(card: Card, numbers: Sequence[float]) -> Area:
    area = Area(*numbers)
    if area.kind not in (_KILOMETRES, _DEGREES):
        raise card.error(f"the grid's kind is {area.kind:g}. Give 0 for km, or 1 for degrees.")
    if not all(count >= 1 and count.is_integer() for count in (area.x_count, area.y_count)):
        raise card.error("give the number of points along each side as a whole number above 0.")
    if area.x_count * area.y_count > MAX_GRID_POINTS:
        raise card.error(f"a grid may have {MAX_GRID_POINTS:,} points. Give fewer along each side.")
    if abs(area.centre_lat) > 90:
        raise card.error(f"the centre's latitude is {area.centre_lat:g}. Give one from -90 to 90.")
    return area


def read_area_card(card: Card) -> Area:
    """Not every writer keeps the columns, so spaces part the numbers wherever they can."""
    if len(fields := card.text.split()[1:]) != len(Area._fields):
        edges = [*range(10, 70, 10), *range(70, 86, 5)]
        fields = [card.text[start:end].strip() for start, end in pairwise(edges)]
    if not all(fields[:-1]):
        raise card.error(
            "give the centre's latitude and longitude, the least and greatest x and y, the "
            "numbers of points along x and y, and the grid's kind."
        )
    return checked_area(card, [card.number(field or "0") for field in fields])
