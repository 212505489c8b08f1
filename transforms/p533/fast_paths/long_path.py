"""P.533 §5.3: the long-path model's hops and its upper and lower reference frequencies.

Here a quantity that runs through the day has a row of 24 hours for each path or point.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from skywave.schemas.methods import Method
from skywave.transforms.arrays import Floats
from skywave.transforms.engine.step import step
from skywave.transforms.geometry import sun
from skywave.transforms.many import Many
from skywave.transforms.p533 import long_path, muf, rays
from skywave.transforms.p533.fast_paths import _sky
from skywave.transforms.rows import Columns, Rows, code, columns, grid

SEPTEMBER = 9


@step
def long_paths(paths: Rows, method: Method) -> Columns:
    path = paths.where(paths.distance_km >= method.long_path_from_km)
    distance = path.distance_km
    fm_hops = long_path.fewest_hops(
        distance, long_path.FM_HOP_LIMIT_KM, method.fm_hop_min_elevation_deg
    )
    fl_hops = long_path.fewest_hops(distance, method.fl_hop_limit_km)
    elevation = rays.elevation(distance / fm_hops, rays.NOMINAL_F2_HEIGHT_KM)
    fl_elevation = rays.elevation(distance / fl_hops, rays.NOMINAL_F2_HEIGHT_KM)
    slant_range = rays.slant_range(fm_hops, distance / fm_hops, elevation)
    return columns(
        path_id=path.path_id,
        fm_hops=fm_hops,
        fl_hops=fl_hops,
        elevation_deg=elevation,
        slant_range_km=slant_range,
        incidence90_deg=rays.incidence(fl_elevation, rays.PENETRATION_HEIGHT_KM),
        e0_dbuv_m=long_path.free_space_field_strength(slant_range),
        focusing_gain_db=long_path.focusing_gain(distance),
        ly_db=method.ly_db,
    )


def _daily_points(path_hours: Rows, points: Rows, kind: str) -> Rows:
    """Each of a path's points of one kind, in each of its epochs."""
    days = Many.runs(path_hours, path_hours.path_id, path_hours.epoch_id).parents
    its_points = Many.of(days, points, "path_id", point=code("point", kind))
    return its_points.rows.having(epoch_id=its_points.parent.epoch_id)


def _hourly(day: Rows, **values: NDArray[Any]) -> Columns:
    """A row for each hour, from columns that have 24 values a row or one for the whole day."""
    values |= {"path_id": day.path_id, "epoch_id": day.epoch_id}
    flat = {name: v.ravel() if v.ndim == 2 else np.repeat(v, 24) for name, v in values.items()}
    return columns(hour_utc=np.tile(_sky.WHOLE_DAY, len(day)), **flat)


@step
def long_path_ionosphere(
    path_hours: Rows,
    paths: Rows,
    points: Rows,
    magnetic_field: Rows,
    epochs: Rows,
    mid_month_sun: Rows,
    fof2_coefficients: Rows,
    m3000f2_coefficients: Rows,
    method: Method,
) -> Columns:
    point = _daily_points(path_hours, points, "long-path control")
    point, path, epoch = (
        point.having(point.join(magnetic_field)),
        point.join(paths),
        point.join(epochs),
    )
    fof2, m3000f2 = _sky.f2_through_day(
        point, epoch, method, fof2_coefficients, m3000f2_coefficients
    )
    all_day = _sky.with_daily_terms(point, point, epoch, mid_month_sun).upright()
    _, foe = _sky.zenith_and_foe(all_day, sun.utc_time(_sky.WHOLE_DAY, method.minute_past_hour))

    gyro = all_day.gyro300_mhz
    if method.fg_from_hop_length:
        fg = long_path.fg_for_hop((path.distance_km / point.hops)[:, None], fof2, m3000f2, gyro)
    else:
        dmax, b = muf.dmax(fof2, foe, m3000f2), muf.b_factor(fof2, foe, m3000f2)
        fg = 1.1 * muf.f2_basic_muf(3000, dmax, fof2, b, gyro)
    k = long_path.correction_factor(fg, point.lon, path.mid_bearing_deg)
    return _hourly(
        point,
        point_id=point.point_id,
        fof2_mhz=fof2,
        m3000f2=m3000f2,
        foe_mhz=foe,
        fg_mhz=fg,
        fm_ratio=k,
        fm_mhz=k * fg,  # Equation (31)
    )


@step
def long_path_sun(
    path_hours: Rows, points: Rows, epochs: Rows, mid_month_sun: Rows, method: Method
) -> Columns:
    point = _daily_points(path_hours, points, "long-path penetration")
    all_day = _sky.with_daily_terms(point, point, point.join(epochs), mid_month_sun).upright()
    zenith = _sky.zenith(all_day, sun.utc_time(_sky.WHOLE_DAY, method.minute_past_hour))
    return _hourly(point, point_id=point.point_id, solar_zenith_deg=zenith)


@step
def reference_frequencies(
    long_path_ionosphere: Rows,
    long_path_sun: Rows,
    long_paths: Rows,
    paths: Rows,
    path_ends: Rows,
    magnetic_field: Rows,
    epochs: Rows,
    season_factors: Rows,
    winter_anomaly_factors: Rows,
    method: Method,
) -> Columns:
    control, crossing = (
        rows.where(rows.hour_utc == 0) for rows in (long_path_ionosphere, long_path_sun)
    )
    day = Many.runs(control, control.path_id, control.epoch_id).parents
    fg, fm, point_id = (
        getattr(long_path_ionosphere, name).reshape(-1, 2, 24)  # By day, control point and hour.
        for name in ("fg_mhz", "fm_mhz", "point_id")
    )
    gyro = control.join(magnetic_field).gyro300_mhz.reshape(-1, 2).mean(axis=1)
    sunlight = long_path.sunlight(long_path_sun.solar_zenith_deg).reshape(-1, 24)
    sunlight_sum = Many.of(day, crossing, "path_id", "epoch_id").total(sunlight)

    path, ends, hops, epoch = (day.join(table) for table in (paths, path_ends, long_paths, epochs))
    season = np.ones(len(day))
    if method.uses_season_factor:
        table_4 = grid(season_factors, "one_zone", "other_zone", "month", value="season_factor")
        zones = long_path.latitude_zone(ends.tx_lat), long_path.latitude_zone(ends.rx_lat)
        season = table_4[*zones, epoch.month - 1]
    table_5 = grid(
        winter_anomaly_factors, "hemisphere", "month", value="winter_anomaly_factor"
    ).copy()
    table_5[0, SEPTEMBER - 1] = method.northern_september_anomaly
    anomaly = long_path.winter_anomaly_factor(
        table_5[(path.mid_lat < 0).astype(int), epoch.month - 1], path.mid_lat
    )

    by_day = long_path.day_fl(
        sunlight_sum,
        *_all_day(epoch.r12, hops.incidence90_deg, hops.slant_range_km, gyro, season, anomaly),
    )
    by_night = long_path.night_fl(path.distance_km).astype(np.float32)
    decay = (
        long_path.fl_decaying_from_last_value
        if method.fl_decays_from_last_value
        else long_path.fl_decaying_from_twice_night
    )
    return _hourly(
        day,
        point_id=np.where(fg[:, 0] <= fg[:, 1], point_id[:, 0], point_id[:, 1]),
        fg_mhz=fg.min(axis=1),
        fm_mhz=fm.min(axis=1),
        gyro300_mhz=gyro,
        sunlight_sum=sunlight_sum,
        season_factor=season,
        winter_anomaly_factor=anomaly,
        day_fl_mhz=by_day,
        night_fl_mhz=by_night,
        fl_mhz=decay(by_day, by_night[:, None]),
    )


def _all_day(*daily: Floats) -> Floats:
    """Columns that broadcast against the hours of the day."""
    return np.array(daily, np.float32)[:, :, None]
