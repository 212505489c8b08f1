"""A circuit's great circle as lines on a map that is cut along the date line."""

import numpy as np

from skywave.catalog.coverage.grids import Numbers
from skywave.transforms.geometry.great_circle import path_between, travel

_STEP_KM = 100
_WIDEST_STEP_DEG = 2
_HALVINGS = 16


def track(
    tx_lat: float, tx_lon: float, rx_lat: float, rx_lon: float, long_path: bool
) -> tuple[list[Numbers], float]:
    """Its pieces, as rows of (longitude, latitude), and its length in km."""
    lat, lon, *far = (np.asarray(one) for one in (tx_lat, tx_lon, rx_lat, rx_lon, long_path))
    distance_km, bearing, _ = path_between(lat, lon, *far)
    along = np.linspace(0, float(distance_km), int(distance_km // _STEP_KM) + 2)
    # Near a pole the longitude swings round within a few km.
    for _ in range(_HALVINGS):
        lats, lons = travel(lat, lon, bearing, along)
        lons = np.unwrap(lons, period=360)
        if not len(wide := np.flatnonzero(np.abs(np.diff(lons)) > _WIDEST_STEP_DEG)):
            break
        along = np.insert(along, wide + 1, (along[wide] + along[wide + 1]) / 2)
    return _cut(np.column_stack([lons, lats])), float(distance_km)


def _cut(points: Numbers) -> list[Numbers]:
    """The longitudes come unwrapped, so each turn of the Earth is one piece."""
    turns = np.floor((points[:, 0] + 180) / 360)
    pieces, start = [], points[:0]
    first = 0
    for last in np.flatnonzero(np.diff(turns)).tolist():
        before, after = points[last], points[last + 1]
        meridian = 360 * max(turns[last], turns[last + 1]) - 180
        crossing = before + (after - before) * (meridian - before[0]) / (after[0] - before[0])
        pieces.append(
            np.vstack([start, points[first : last + 1], crossing]) - [360 * turns[last], 0]
        )
        start, first = crossing[None], last + 1
    pieces.append(np.vstack([start, points[first:]]) - [360 * turns[-1], 0])
    # A path that starts or ends on the date line leaves a piece of no length on its other side.
    return [piece for piece in pieces if np.ptp(piece, axis=0).max() > 1e-7]
