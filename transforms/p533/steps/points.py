"""P.533 §2: paths, the points along them, and the magnetic field there."""

import numpy as np
import pandas as pd

from skywave.schemas.methods import Method
from skywave.transforms.arrays import Floats, Ints
from skywave.transforms.engine.step import step
from skywave.transforms.geometry import great_circle
from skywave.transforms.p533 import rays
from skywave.transforms.p533.absorption import longitudinal_gyrofrequency
from skywave.transforms.p533.steps._conditions import F2_MODE_COUNT
from skywave.transforms.p1239.magnetic_field import dip_and_gyrofrequency
from skywave.transforms.rows import Rows, choices, code, distinct, frame, spread

END_POINT_KM = 1000

# The expansion keeps some seventy arrays, which should fit in the processor's cache.
_POINTS_AT_ONCE = 16_384


@step
def paths(path_ends: pd.DataFrame) -> pd.DataFrame:
    end = Rows(path_ends)
    distance, tx_bearing, rx_bearing = great_circle.path_between(
        end.tx_lat, end.tx_lon, end.rx_lat, end.rx_lon, end.long_path
    )
    mid_lat, mid_lon = great_circle.travel(end.tx_lat, end.tx_lon, tx_bearing, distance / 2)
    margin = np.minimum(END_POINT_KM, distance / 2)
    return frame(
        path_id=end.path_id,
        distance_km=distance,
        tx_bearing_deg=tx_bearing,
        rx_bearing_deg=rx_bearing,
        mid_lat=mid_lat,
        mid_lon=mid_lon,
        mid_bearing_deg=great_circle.bearing_along(end.tx_lat, tx_bearing, distance / 2),
        peak_geomagnetic_lat_deg=great_circle.peak_geomagnetic_latitude(
            end.tx_lat, end.tx_lon, tx_bearing, margin, distance - margin
        ),
    )


@step
def points(
    path_ends: pd.DataFrame,
    paths: pd.DataFrame,
    path_hours: pd.DataFrame,
    lowest_modes: pd.DataFrame,
    long_paths: pd.DataFrame,
    method: Method,
) -> pd.DataFrame:
    lowest = Rows(lowest_modes)
    hour = lowest.join(path_hours)
    sample, _ = distinct(hour.path_id, lowest.lowest_f2_hops, lowest.control_point_count)
    lowest, path = lowest.take(sample), hour.take(sample).join(paths)
    long = Rows(long_paths)
    kinds = [
        *_control_points(path, lowest),
        _long_path_control_points(long.join(paths), long.fm_hops),
        _crossings("long-path penetration", long.join(paths), long.fl_hops),
    ]
    if method.absorption_at_penetration_points:
        owner, hops = spread(np.full(len(path), F2_MODE_COUNT), lowest.lowest_f2_hops)
        kept, _ = distinct(path.path_id[owner], hops)
        kinds.append(_crossings("penetration", path.take(owner[kept]), hops[kept]))

    point = Rows(pd.concat(kinds, ignore_index=True))
    point = point.take(distinct(point.path_id, point.point, point.hops, point.ordinal)[0])
    start = point.join(path_ends)
    lat, lon = great_circle.travel(
        start.tx_lat, start.tx_lon, point.join(paths).tx_bearing_deg, point.from_tx_km
    )
    return frame(
        path_id=point.path_id,
        point=choices("point", point.point),
        hops=point.hops,
        ordinal=point.ordinal,
        from_tx_km=point.from_tx_km,
        lat=lat,
        lon=lon,
        geomagnetic_lat_deg=great_circle.geomagnetic_latitude(lat, lon),
    )


def _placed(
    point: str,
    path: Rows,
    from_tx_km: Floats | float,
    hops: Ints | int = 0,
    ordinal: Ints | int = 0,
) -> pd.DataFrame:
    return frame(
        path_id=path.path_id,
        point=code("point", point),
        hops=hops,
        ordinal=ordinal,
        from_tx_km=from_tx_km,
    )


def _control_points(path: Rows, lowest: Rows) -> list[pd.DataFrame]:
    """Table 1."""
    beyond_2000 = path.where(lowest.control_point_count >= 3)
    beyond_dmax = path.where(lowest.control_point_count == 5)
    hops = lowest.lowest_f2_hops[lowest.control_point_count == 5]
    half_hop = beyond_dmax.distance_km / hops / 2
    return [
        _placed("M", path, path.distance_km / 2),
        _placed("T+1000", beyond_2000, float(END_POINT_KM)),
        _placed("R-1000", beyond_2000, beyond_2000.distance_km - END_POINT_KM),
        _placed("T+d0/2", beyond_dmax, half_hop, hops),
        _placed("R-d0/2", beyond_dmax, beyond_dmax.distance_km - half_hop, hops),
    ]


def _long_path_control_points(path: Rows, hops: Ints) -> pd.DataFrame:
    """Half a hop from each end."""
    owner, end = spread(np.full(len(path), 2))
    path, hops = path.take(owner), hops[owner]
    half_hop = path.distance_km / hops / 2
    from_tx_km = np.where(end == 0, half_hop, path.distance_km - half_hop)
    return _placed("long-path control", path, from_tx_km, hops, end)


def _crossings(point: str, path: Rows, hops: Ints) -> pd.DataFrame:
    """Where a ray of so many hops crosses 90 km."""
    owner, ordinal = spread(2 * hops)
    path, hops = path.take(owner), hops[owner]
    from_tx_km = rays.penetration_distance(path.distance_km, hops, ordinal)
    return _placed(point, path, from_tx_km, hops, ordinal)


@step
def magnetic_field(points: pd.DataFrame, field_coefficients: pd.DataFrame) -> pd.DataFrame:
    point, harmonic = Rows(points), Rows(field_coefficients)
    dip, gyro = np.empty((2, 2, len(point)), np.float32)
    for start in range(0, len(point), _POINTS_AT_ONCE):
        some = slice(start, start + _POINTS_AT_ONCE)
        dip[:, some], gyro[:, some] = dip_and_gyrofrequency(
            point.lat[some], point.lon[some], (100, 300), harmonic.g_gauss, harmonic.h_gauss
        )
    return frame(
        point_id=point.point_id,
        dip100_deg=dip[0],
        gyro100_mhz=gyro[0],
        dip300_deg=dip[1],
        gyro300_mhz=gyro[1],
        longitudinal_gyro_mhz=longitudinal_gyrofrequency(gyro[0], dip[0]),
    )
