"""P.533 §3: the ionosphere at the control points, and the lowest-order modes."""

import numpy as np
import pandas as pd

from skywave.schemas.methods import Method
from skywave.transforms.engine.step import step
from skywave.transforms.geometry.sun import local_time, utc_time
from skywave.transforms.p533 import muf, rays
from skywave.transforms.p533.steps._conditions import T_HALF_HOP, f2_through_day, zenith_and_foe
from skywave.transforms.p1239.magnetic_field import dip_and_gyrofrequency
from skywave.transforms.rows import Rows, distinct, find, frame, spread

E_RANGE_KM = 4000
ONE_POINT_RANGE_KM = 2000


@step
def midpoints(
    path_hours: pd.DataFrame,
    paths: pd.DataFrame,
    epochs: pd.DataFrame,
    mid_month_sun: pd.DataFrame,
    field_coefficients: pd.DataFrame,
    fof2_coefficients: pd.DataFrame,
    m3000f2_coefficients: pd.DataFrame,
    method: Method,
) -> pd.DataFrame:
    hour = Rows(path_hours)
    hour = hour.where(hour.join(paths).distance_km <= method.modes_to_km)
    sample, its_day = distinct(hour.path_id, hour.epoch_id)
    day, harmonic = hour.take(sample), Rows(field_coefficients)
    mid = day.join(paths)
    dip, _ = dip_and_gyrofrequency(
        mid.mid_lat, mid.mid_lon, [300], harmonic.g_gauss, harmonic.h_gauss
    )
    fof2, m3000f2 = f2_through_day(
        mid.mid_lat,
        mid.mid_lon,
        dip[0],
        day.join(epochs),
        method,
        fof2_coefficients,
        m3000f2_coefficients,
    )
    utc_h = utc_time(hour.hour_utc, method.minute_past_hour)
    zenith, foe = zenith_and_foe(
        mid.mid_lat, mid.mid_lon, day.join(epochs), mid_month_sun, its_day, utc_h
    )
    return frame(
        path_hour_id=hour.path_hour_id,
        local_time_h=local_time(utc_h, mid.mid_lon[its_day]),
        solar_zenith_deg=zenith,
        fof2_mhz=fof2[its_day, hour.hour_utc],
        m3000f2=m3000f2[its_day, hour.hour_utc],
        foe_mhz=foe,
    )


@step
def lowest_modes(
    midpoints: pd.DataFrame, path_hours: pd.DataFrame, paths: pd.DataFrame, method: Method
) -> pd.DataFrame:
    mid = Rows(midpoints)
    distance = mid.join(path_hours).join(paths).distance_km
    height = muf.f2_mirror_height(mid.m3000f2)
    dmax = muf.dmax(mid.fof2_mhz, mid.foe_mhz, mid.m3000f2, method.dmax_cap_km)
    if method.e_hop_limit_km:
        e_hops = np.ceil(distance / method.e_hop_limit_km)
    else:
        e_hops = muf.lowest_order(distance, rays.longest_hop(rays.E_HEIGHT_KM))
    longest_f2_hop = np.minimum(rays.longest_hop(height.astype(np.float64)), dmax)
    return frame(
        path_hour_id=mid.path_hour_id,
        mirror_height_km=height,
        dmax_km=dmax,
        lowest_e_hops=pd.arrays.IntegerArray(e_hops.astype(np.int8), distance >= E_RANGE_KM),
        lowest_f2_hops=muf.lowest_order(distance, longest_f2_hop),
        control_point_count=1 + 2 * (distance > ONE_POINT_RANGE_KM) + 2 * (distance > dmax),
    )


@step
def ionosphere(
    lowest_modes: pd.DataFrame,
    path_hours: pd.DataFrame,
    points: pd.DataFrame,
    magnetic_field: pd.DataFrame,
    epochs: pd.DataFrame,
    mid_month_sun: pd.DataFrame,
    fof2_coefficients: pd.DataFrame,
    m3000f2_coefficients: pd.DataFrame,
    method: Method,
) -> pd.DataFrame:
    lowest = Rows(lowest_modes)
    owner, kind = spread(lowest.control_point_count)
    lowest = lowest.take(owner)
    hour = lowest.join(path_hours)
    hops = lowest.lowest_f2_hops * (kind >= T_HALF_HOP)
    point = find(points, path_id=hour.path_id, point=kind, hops=hops)

    sample, its_day = distinct(point.point_id, hour.epoch_id)
    place, epoch = point.take(sample), hour.take(sample).join(epochs)
    fof2, m3000f2 = f2_through_day(
        place.lat,
        place.lon,
        place.join(magnetic_field).dip300_deg,
        epoch,
        method,
        fof2_coefficients,
        m3000f2_coefficients,
    )
    utc_h = utc_time(hour.hour_utc, method.minute_past_hour)
    zenith, foe = zenith_and_foe(place.lat, place.lon, epoch, mid_month_sun, its_day, utc_h)
    return frame(
        path_hour_id=hour.path_hour_id,
        point_id=point.point_id,
        solar_zenith_deg=zenith,
        fof2_mhz=fof2[its_day, hour.hour_utc],
        m3000f2=m3000f2[its_day, hour.hour_utc],
        foe_mhz=foe,
    )
