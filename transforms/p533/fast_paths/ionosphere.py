"""P.533 §3: the ionosphere at the control points, and the lowest-order modes."""

import numpy as np
import pandas as pd

from skywave.schemas.methods import Method
from skywave.transforms.engine.step import step
from skywave.transforms.geometry import sun
from skywave.transforms.many import Many
from skywave.transforms.p533 import muf, rays
from skywave.transforms.p533.fast_paths import _sky
from skywave.transforms.p1239.magnetic_field import dip_and_gyrofrequency
from skywave.transforms.rows import Columns, Rows, code, columns

E_RANGE_KM = 4000
ONE_POINT_RANGE_KM = 2000


@step
def midpoints(
    path_hours: Rows,
    paths: Rows,
    epochs: Rows,
    mid_month_sun: Rows,
    field_coefficients: Rows,
    fof2_coefficients: Rows,
    m3000f2_coefficients: Rows,
    method: Method,
) -> Columns:
    hour = path_hours.where(path_hours.join(paths).distance_km <= method.modes_to_km)
    day, its_day = hour.shared(hour.path_id, hour.epoch_id)
    path, epoch, harmonic = day.join(paths), day.join(epochs), field_coefficients
    [dip], _ = dip_and_gyrofrequency(
        path.mid_lat, path.mid_lon, [300], harmonic.g_gauss, harmonic.h_gauss
    )
    place = day.having(lat=path.mid_lat, lon=path.mid_lon, dip300_deg=dip)
    fof2, m3000f2 = _sky.f2_through_day(
        place, epoch, method, fof2_coefficients, m3000f2_coefficients
    )

    mid = its_day(_sky.with_daily_terms(place, place, epoch, mid_month_sun))
    utc_h = sun.utc_time(hour.hour_utc, method.minute_past_hour)
    zenith, foe = _sky.zenith_and_foe(mid, utc_h)
    return columns(
        path_hour_id=hour.path_hour_id,
        local_time_h=sun.local_time(utc_h, mid.lon),
        solar_zenith_deg=zenith,
        fof2_mhz=mid.cell(fof2, hour.hour_utc),
        m3000f2=mid.cell(m3000f2, hour.hour_utc),
        foe_mhz=foe,
    )


@step
def lowest_modes(midpoints: Rows, path_hours: Rows, paths: Rows, method: Method) -> Columns:
    mid, distance = midpoints, midpoints.join(path_hours).join(paths).distance_km
    height = muf.f2_mirror_height(mid.m3000f2)
    dmax = muf.dmax(mid.fof2_mhz, mid.foe_mhz, mid.m3000f2, method.dmax_cap_km)
    if method.e_hop_limit_km:
        e_hops = np.ceil(distance / method.e_hop_limit_km)
    else:
        e_hops = muf.lowest_order(distance, rays.longest_hop(rays.E_HEIGHT_KM))
    longest_f2_hop = np.minimum(rays.longest_hop(height.astype(np.float64)), dmax)
    return columns(
        path_hour_id=mid.path_hour_id,
        mirror_height_km=height,
        dmax_km=dmax,
        lowest_e_hops=pd.arrays.IntegerArray(e_hops.astype(np.int8), distance >= E_RANGE_KM),
        lowest_f2_hops=muf.lowest_order(distance, longest_f2_hop),
        control_point_count=1 + 2 * (distance > ONE_POINT_RANGE_KM) + 2 * (distance > dmax),
    )


@step
def ionosphere(
    lowest_modes: Rows,
    path_hours: Rows,
    points: Rows,
    magnetic_field: Rows,
    epochs: Rows,
    mid_month_sun: Rows,
    fof2_coefficients: Rows,
    m3000f2_coefficients: Rows,
    method: Method,
) -> Columns:
    table_1d = Many.counting(lowest_modes, lowest_modes.control_point_count)
    hour, kind = table_1d.parent.join(path_hours), table_1d.ordinal
    hops = table_1d.parent.lowest_f2_hops * (kind >= code("point", "T+d0/2"))
    control = points.where(points.point <= code("point", "R-d0/2"))
    hour = hour.having(point_id=hour.find(control, "path_id", point=kind, hops=hops).point_id)

    day, its_day = hour.shared(hour.point_id, hour.epoch_id)
    place = day.join(points).having(dip300_deg=day.join(magnetic_field).dip300_deg)
    epoch = day.join(epochs)
    fof2, m3000f2 = _sky.f2_through_day(
        place, epoch, method, fof2_coefficients, m3000f2_coefficients
    )

    point = its_day(_sky.with_daily_terms(day, place, epoch, mid_month_sun))
    zenith, foe = _sky.zenith_and_foe(point, sun.utc_time(hour.hour_utc, method.minute_past_hour))
    return columns(
        path_hour_id=hour.path_hour_id,
        point_id=hour.point_id,
        solar_zenith_deg=zenith,
        fof2_mhz=point.cell(fof2, hour.hour_utc),
        m3000f2=point.cell(m3000f2, hour.hour_utc),
        foe_mhz=foe,
    )
