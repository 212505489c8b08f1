"""P.533 §5.3: the long-path model's hops and its upper and lower reference frequencies."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skywave.schemas.methods import Method
from skywave.transforms.arrays import Floats
from skywave.transforms.engine.step import step
from skywave.transforms.geometry import sun
from skywave.transforms.p533 import long_path, muf, rays
from skywave.transforms.p533.steps._conditions import (
    WHOLE_DAY,
    f2_through_day,
    sun_track,
    zenith_and_foe,
)
from skywave.transforms.rows import Rows, code, frame, grid, run_starts, spans, spread

SEPTEMBER = 9


@step
def long_paths(paths: pd.DataFrame, method: Method) -> pd.DataFrame:
    path = Rows(paths)
    path = path.where(path.distance_km >= method.long_path_from_km)
    distance = path.distance_km
    fm_hops = long_path.fewest_hops(
        distance, long_path.FM_HOP_LIMIT_KM, method.fm_hop_min_elevation_deg
    )
    fl_hops = long_path.fewest_hops(distance, method.fl_hop_limit_km)
    elevation = rays.elevation(distance / fm_hops, rays.NOMINAL_F2_HEIGHT_KM)
    fl_elevation = rays.elevation(distance / fl_hops, rays.NOMINAL_F2_HEIGHT_KM)
    slant_range = rays.slant_range(fm_hops, distance / fm_hops, elevation)
    return frame(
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


def _daily_points(path_hours: pd.DataFrame, points: pd.DataFrame, kind: str) -> tuple[Rows, Rows]:
    """Each path and epoch, beside each of the path's points of one kind."""
    hour = Rows(path_hours)
    day = hour.take(run_starts(hour.path_id, hour.epoch_id))
    first, counts = spans(points, path_id=day.path_id, point=code("point", kind))
    owner, position = spread(counts, first)
    return day.take(owner), Rows(points, position)


def _hourly(**columns: NDArray[Any]) -> pd.DataFrame:
    """A row for each hour, from columns that have 24 values a row or one for the whole day."""
    flat = {
        name: values.ravel() if values.ndim == 2 else np.repeat(values, 24)
        for name, values in columns.items()
    }
    return frame(hour_utc=np.tile(WHOLE_DAY, len(columns["path_id"])), **flat)


def _all_day(*columns: Floats) -> Floats:
    """Columns that broadcast against the hours of the day."""
    return np.array(columns, np.float32)[:, :, None]


@step
def long_path_ionosphere(
    path_hours: pd.DataFrame,
    paths: pd.DataFrame,
    points: pd.DataFrame,
    magnetic_field: pd.DataFrame,
    epochs: pd.DataFrame,
    mid_month_sun: pd.DataFrame,
    fof2_coefficients: pd.DataFrame,
    m3000f2_coefficients: pd.DataFrame,
    method: Method,
) -> pd.DataFrame:
    day, point = _daily_points(path_hours, points, "long-path control")
    path, epoch, field = day.join(paths), day.join(epochs), point.join(magnetic_field)
    fof2, m3000f2 = f2_through_day(
        point.lat,
        point.lon,
        field.dip300_deg,
        epoch,
        method,
        fof2_coefficients,
        m3000f2_coefficients,
    )
    each_point = np.arange(len(point))[:, None]
    utc_h = sun.utc_time(WHOLE_DAY, method.minute_past_hour)
    _, foe = zenith_and_foe(point.lat, point.lon, epoch, mid_month_sun, each_point, utc_h)
    gyro = field.gyro300_mhz[:, None]
    if method.fg_from_hop_length:
        fg = long_path.fg_for_hop((path.distance_km / point.hops)[:, None], fof2, m3000f2, gyro)
    else:
        dmax, b = muf.dmax(fof2, foe, m3000f2), muf.b_factor(fof2, foe, m3000f2)
        fg = 1.1 * muf.f2_basic_muf(3000, dmax, fof2, b, gyro)
    k = long_path.correction_factor(fg, point.lon, path.mid_bearing_deg)
    return _hourly(
        path_id=day.path_id,
        epoch_id=day.epoch_id,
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
    path_hours: pd.DataFrame,
    points: pd.DataFrame,
    epochs: pd.DataFrame,
    mid_month_sun: pd.DataFrame,
    method: Method,
) -> pd.DataFrame:
    day, point = _daily_points(path_hours, points, "long-path penetration")
    utc_h = sun.utc_time(WHOLE_DAY, method.minute_past_hour)
    track = sun.SunTrack(
        *_all_day(*sun_track(point.lat, point.lon, day.join(epochs).join(mid_month_sun)))
    )
    return _hourly(
        path_id=day.path_id,
        epoch_id=day.epoch_id,
        point_id=point.point_id,
        solar_zenith_deg=sun.solar_zenith(track, sun.hour_angle(track, utc_h)),
    )


@step
def reference_frequencies(
    long_path_ionosphere: pd.DataFrame,
    long_path_sun: pd.DataFrame,
    long_paths: pd.DataFrame,
    paths: pd.DataFrame,
    path_ends: pd.DataFrame,
    magnetic_field: pd.DataFrame,
    epochs: pd.DataFrame,
    season_factors: pd.DataFrame,
    winter_anomaly_factors: pd.DataFrame,
    method: Method,
) -> pd.DataFrame:
    # Each path and epoch has 48 rows: two control points through the day.
    control = Rows(long_path_ionosphere)
    day = control.take(np.arange(0, len(control), 48))
    fg, fm, point_id = (
        values.reshape(-1, 2, 24) for values in (control.fg_mhz, control.fm_mhz, control.point_id)
    )
    gyro = control.join(magnetic_field).gyro300_mhz[::24].reshape(-1, 2).mean(axis=1)

    path, ends, hops, epoch = (day.join(table) for table in (paths, path_ends, long_paths, epochs))
    first, _ = spans(long_path_sun, path_id=day.path_id, epoch_id=day.epoch_id)
    sunlight = long_path.sunlight(Rows(long_path_sun).solar_zenith_deg).reshape(-1, 24)
    sunlight_sum = np.add.reduceat(sunlight, first // 24)

    season = np.ones(len(day))
    if method.uses_season_factor:
        table = grid(season_factors, "one_zone", "other_zone", "month", value="season_factor")
        zones = long_path.latitude_zone(ends.tx_lat), long_path.latitude_zone(ends.rx_lat)
        season = table[*zones, epoch.month - 1]
    at_60 = grid(
        winter_anomaly_factors, "hemisphere", "month", value="winter_anomaly_factor"
    ).copy()
    at_60[0, SEPTEMBER - 1] = method.northern_september_anomaly
    anomaly = long_path.winter_anomaly_factor(
        at_60[(path.mid_lat < 0).astype(int), epoch.month - 1], path.mid_lat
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
        path_id=day.path_id,
        epoch_id=day.epoch_id,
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
