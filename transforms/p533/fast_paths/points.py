"""P.533 §2: paths, the points along them, and the magnetic field there."""

import numpy as np

from skywave.schemas.methods import Method
from skywave.transforms.arrays import Floats, Ints
from skywave.transforms.engine.step import step
from skywave.transforms.geometry import great_circle
from skywave.transforms.many import Many, in_pieces
from skywave.transforms.p533 import rays
from skywave.transforms.p533.absorption import longitudinal_gyrofrequency
from skywave.transforms.p533.fast_paths._joins import F2_MODE_COUNT
from skywave.transforms.p1239.magnetic_field import dip_and_gyrofrequency
from skywave.transforms.rows import Columns, Rows, choices, code, columns, stacked

END_POINT_KM = 1000


@step
def paths(path_ends: Rows) -> Columns:
    end = path_ends
    distance, tx_bearing, rx_bearing = great_circle.path_between(
        end.tx_lat, end.tx_lon, end.rx_lat, end.rx_lon, end.long_path
    )
    mid_lat, mid_lon = great_circle.travel(end.tx_lat, end.tx_lon, tx_bearing, distance / 2)
    margin = np.minimum(END_POINT_KM, distance / 2)
    return columns(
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
    path_ends: Rows,
    paths: Rows,
    path_hours: Rows,
    lowest_modes: Rows,
    long_paths: Rows,
    method: Method,
) -> Columns:
    lowest = lowest_modes.having(path_id=lowest_modes.join(path_hours).path_id)
    lowest = lowest.distinct(lowest.path_id, lowest.lowest_f2_hops, lowest.control_point_count)
    short, long = (
        rows.having(distance_km=rows.join(paths).distance_km) for rows in (lowest, long_paths)
    )
    kinds = [
        *_table_1(short),
        _half_hops(long),
        _crossings("long-path penetration", long.having(hops=long.fl_hops)),
    ]
    if method.absorption_at_penetration_points:
        orders = Many.counting(short, F2_MODE_COUNT)
        ray = orders.parent.having(hops=orders.parent.lowest_f2_hops + orders.ordinal)
        kinds.append(_crossings("penetration", ray.distinct(ray.path_id, ray.hops)))

    point = stacked(kinds)
    point = point.distinct(point.path_id, point.point, point.hops, point.ordinal)
    start = great_circle.departure(path_ends.tx_lat, path_ends.tx_lon, paths.tx_bearing_deg)
    starts = paths.having(**start._asdict())

    def place(point: Rows) -> Columns:
        start = point.join(starts).record(great_circle.Departure)
        lat, lon = great_circle.reached(start, point.from_tx_km)
        return columns(
            lat=lat, lon=lon, geomagnetic_lat_deg=great_circle.geomagnetic_latitude(lat, lon)
        )

    return in_pieces(place, point) | columns(
        path_id=point.path_id,
        point=choices("point", point.point),
        hops=point.hops,
        ordinal=point.ordinal,
        from_tx_km=point.from_tx_km,
    )


def _placed(
    point: str,
    path: Rows,
    from_tx_km: Floats | float,
    hops: Ints | int = 0,
    ordinal: Ints | int = 0,
) -> Columns:
    return columns(
        path_id=path.path_id,
        point=code("point", point),
        hops=hops,
        ordinal=ordinal,
        from_tx_km=from_tx_km,
    )


def _table_1(path: Rows) -> list[Columns]:
    beyond_2000 = path.where(path.control_point_count >= 3)
    beyond_dmax = path.where(path.control_point_count == 5)
    hops = beyond_dmax.lowest_f2_hops
    half_hop = beyond_dmax.distance_km / hops / 2
    return [
        _placed("M", path, path.distance_km / 2),
        _placed("T+1000", beyond_2000, float(END_POINT_KM)),
        _placed("R-1000", beyond_2000, beyond_2000.distance_km - END_POINT_KM),
        _placed("T+d0/2", beyond_dmax, half_hop, hops),
        _placed("R-d0/2", beyond_dmax, beyond_dmax.distance_km - half_hop, hops),
    ]


def _half_hops(long_path: Rows) -> Columns:
    """Half a hop from each end."""
    ends = Many.counting(long_path, 2)
    path, end = ends.parent, ends.ordinal
    half_hop = path.distance_km / path.fm_hops / 2
    from_tx_km = np.where(end == 0, half_hop, path.distance_km - half_hop)
    return _placed("long-path control", path, from_tx_km, path.fm_hops, end)


def _crossings(point: str, each_ray: Rows) -> Columns:
    """Where a ray of so many hops crosses 90 km."""
    crossings = Many.counting(each_ray, 2 * each_ray.hops)
    ray, ordinal = crossings.parent, crossings.ordinal
    reach = crossings.repeat(rays.penetration_reach(each_ray.distance_km / each_ray.hops))
    from_tx_km = rays.penetration_distance(ray.distance_km / ray.hops, reach, ordinal)
    return _placed(point, ray, from_tx_km, ray.hops, ordinal)


@step
def magnetic_field(points: Rows, field_coefficients: Rows) -> Columns:
    harmonic = field_coefficients

    def field(point: Rows) -> Columns:
        dip, gyro = dip_and_gyrofrequency(
            point.lat, point.lon, (100, 300), harmonic.g_gauss, harmonic.h_gauss
        )
        return columns(
            dip100_deg=dip[0],
            gyro100_mhz=gyro[0],
            dip300_deg=dip[1],
            gyro300_mhz=gyro[1],
            longitudinal_gyro_mhz=longitudinal_gyrofrequency(gyro[0], dip[0]),
        )

    return columns(point_id=points.point_id) | in_pieces(field, points)
