"""An area's points as a grid, and its contours, on a map that is cut along the date line."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd
from contourpy import FillType, contour_generator
from numpy.typing import NDArray

Numbers = NDArray[np.float64]
# Rings of (longitude, latitude): the outline anticlockwise, and then its holes.
Polygon = list[Numbers]

_FEWEST_IN_A_GRID = 4
_SAME_DEG = 1e-6
# A value that lay exactly on a level would pinch its contour to a point.
_CLEAR_OF_LEVEL = 1e-3


class Sheet(NamedTuple):
    """A piece of a grid whose longitudes rise within −180° to 180°. NaN stands for no value."""

    lons: Numbers
    lats: Numbers
    values: Numbers


def is_grid(points: pd.DataFrame) -> bool:
    """Whether the points fill evenly spaced rows and columns, which may cross the date line."""
    lats, lons = np.unique(points["rx_lat"]), np.unique(points["rx_lon"])
    if min(len(lats), len(lons)) < 2 or len(points) <= _FEWEST_IN_A_GRID:
        return False
    lon_steps = np.sort(np.diff(lons, append=lons[0] + 360))
    # The widest step goes round the back of the Earth. A grid that goes all round has a seam.
    even_lons = min(np.ptp(lon_steps[:-1]), np.ptp(lon_steps[1:]))
    full = len(lats) * len(lons) == len(points.drop_duplicates(["rx_lat", "rx_lon"]))
    return bool(full and max(np.ptp(np.diff(lats)), even_lons) < _SAME_DEG)


def contours(
    points: pd.DataFrame, values: Numbers, levels: Sequence[float], widest_deg: int = 360
) -> list[list[Polygon]]:
    """For each level, where the value is at least that and below the next level.

    No polygon crosses the date line, or any meridian a multiple of `widest_deg` east of it.
    """
    for level in levels:
        near = np.abs(values - level) < _CLEAR_OF_LEVEL
        clear = np.where(values >= level, level + _CLEAR_OF_LEVEL, level - _CLEAR_OF_LEVEL)
        values = np.where(near, clear, values)
    bands: list[list[Polygon]] = [[] for _ in levels]
    for sheet in _sheets(points, values, widest_deg):
        generator = contour_generator(*sheet, fill_type=FillType.OuterOffset)
        for band, (low, high) in zip(bands, pairwise([*levels, np.inf]), strict=True):
            for corners, starts in zip(*generator.filled(low, high), strict=True):
                band.append(np.split(corners, starts[1:-1]))
    return bands


def _sheets(points: pd.DataFrame, values: Numbers, widest_deg: int) -> list[Sheet]:
    lats, row = np.unique(points["rx_lat"], return_inverse=True)
    lons, column = np.unique(points["rx_lon"].replace(180, -180), return_inverse=True)
    grid = np.full((len(lats), len(lons)), np.nan)
    grid[row, column] = values
    step = np.sort(np.diff(lons, append=lons[0] + 360))[:-1].max(initial=0)

    # A column from beyond each side of the map lets the contours reach the date line.
    lons = np.concatenate([lons[-1:] - 360, lons, lons[:1] + 360])
    grid = np.hstack([grid[:, -1:], grid, grid[:, :1]])
    gaps = np.flatnonzero(np.diff(lons) > step + _SAME_DEG) + 1
    sheets = []
    for own_lons, own_values in zip(np.split(lons, gaps), np.hsplit(grid, gaps), strict=True):
        whole = _with_room_for_gaps(Sheet(own_lons, lats, own_values))
        for west, east in pairwise(range(-180, 181, widest_deg)):
            if max(west, own_lons[0]) < min(east, own_lons[-1]):
                sheets.append(_between(whole, max(west, own_lons[0]), min(east, own_lons[-1])))
    return sheets


def _with_room_for_gaps(sheet: Sheet) -> Sheet:
    """Twice as fine, so that a point with no value takes no ground from its neighbours."""
    if not np.isnan(sheet.values).any():
        return sheet
    return Sheet(_halved(sheet.lons), _halved(sheet.lats), _halved(_halved(sheet.values).T).T)


def _halved(rows: Numbers) -> Numbers:
    """With a row between each two: their mean, or the one of them that has a value."""
    means = (np.fmin(rows[:-1], rows[1:]) + np.fmax(rows[:-1], rows[1:])) / 2
    return np.insert(rows, np.arange(1, len(rows)), means, axis=0)


def _between(sheet: Sheet, west: float, east: float) -> Sheet:
    inside = sheet.lons[(sheet.lons > west) & (sheet.lons < east)]
    lons = np.concatenate([[west], inside, [east]])
    values = np.array([np.interp(lons, sheet.lons, row) for row in sheet.values])
    return Sheet(lons, sheet.lats, values)
