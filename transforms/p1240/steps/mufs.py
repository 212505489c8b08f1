"""P.1240 Annex 1: its own estimate of the MUFs, for a path of any length."""

import numpy as np
import pandas as pd

from skywave.schemas.methods import Method
from skywave.transforms.arrays import Floats
from skywave.transforms.engine.step import step
from skywave.transforms.geometry import great_circle, sun
from skywave.transforms.p533 import muf
from skywave.transforms.p533.steps._circuits import asks, circuit_hours
from skywave.transforms.p533.steps._conditions import f2_through_day, zenith_and_foe
from skywave.transforms.p1239.f1_layer import fof1
from skywave.transforms.p1239.magnetic_field import dip_and_gyrofrequency
from skywave.transforms.p1240 import factors
from skywave.transforms.p1240.operational import operational_ratio
from skywave.transforms.rows import Rows, choices, code, find, frame, grid, run_starts


@step
def p1240_points(
    planned_circuits: pd.DataFrame,
    requests: pd.DataFrame,
    path_hours: pd.DataFrame,
    path_ends: pd.DataFrame,
    paths: pd.DataFrame,
    epochs: pd.DataFrame,
    mid_month_sun: pd.DataFrame,
    field_coefficients: pd.DataFrame,
    fof2_coefficients: pd.DataFrame,
    m3000f2_coefficients: pd.DataFrame,
    method: Method,
) -> pd.DataFrame:
    harmonic = Rows(field_coefficients)

    def layers_at(point: str, hour: Rows, share_of_path: Floats | float) -> pd.DataFrame:
        start, path, epoch = hour.join(path_ends), hour.join(paths), hour.join(epochs)
        lat, lon = great_circle.travel(
            start.tx_lat, start.tx_lon, path.tx_bearing_deg, path.distance_km * share_of_path
        )
        [dip], [gyro] = dip_and_gyrofrequency(lat, lon, [300], harmonic.g_gauss, harmonic.h_gauss)
        maps = f2_through_day(
            lat, lon, dip, epoch, method.fof2_r12_cap, fof2_coefficients, m3000f2_coefficients
        )
        each = np.arange(len(hour))
        fof2, m3000f2 = (values[each, hour.hour_utc] for values in maps)
        zenith, foe = zenith_and_foe(lat, lon, epoch, mid_month_sun, each, hour.hour_utc)
        return frame(
            path_hour_id=hour.path_hour_id,
            point=choices("point", np.full(len(hour), code("point", point))),
            lat=lat,
            lon=lon,
            solar_zenith_deg=zenith,
            fof2_mhz=fof2,
            m3000f2=m3000f2,
            foe_mhz=foe,
            fof1_mhz=fof1(great_circle.geomagnetic_latitude(lat, lon), zenith, epoch.r12),
            gyro300_mhz=gyro,
            dmax_km=muf.dmax(fof2, foe, m3000f2),
        )

    wanted = circuit_hours(Rows(requests), planned_circuits)
    hour = wanted.take(run_starts(wanted.path_hour_id)).join(path_hours)
    mid = layers_at("M", hour, 0.5)
    hops = np.ceil(hour.join(paths).distance_km / Rows(mid).dmax_km).astype(np.int8)
    far, far_hops = hour.where(hops > 1), hops[hops > 1]
    points = [
        mid.assign(hops=hops),
        layers_at("T+d0/2", far, 0.5 / far_hops).assign(hops=far_hops),
        layers_at("R-d0/2", far, 1 - 0.5 / far_hops).assign(hops=far_hops),
    ]
    return pd.concat(points).sort_values(["path_hour_id", "point"], ignore_index=True)


@step
def p1240_basic_mufs(
    p1240_points: pd.DataFrame, path_hours: pd.DataFrame, paths: pd.DataFrame, epochs: pd.DataFrame
) -> pd.DataFrame:
    point = Rows(p1240_points)
    one_hop, is_mid = point.hops == 1, point.holds("point", "M")
    distance = point.join(path_hours).join(paths).distance_km
    at_points = muf.f2_basic_muf(
        np.where(one_hop, distance, point.dmax_km),
        point.dmax_km,
        point.fof2_mhz,
        muf.b_factor(point.fof2_mhz, point.foe_mhz, point.m3000f2),
        point.gyro300_mhz,
    )
    # §3.2: beyond dmax the mid-point gives way to the lower of the other two.
    f2 = np.minimum.reduceat(np.where(one_hop | ~is_mid, at_points, np.inf), np.flatnonzero(is_mid))

    mid = point.where(is_mid)
    e_factor = factors.e_factor(distance[is_mid])
    f1_factor = factors.f1_factor(distance[is_mid], mid.join(path_hours).join(epochs).r12)
    by_layer = np.array([e_factor * mid.foe_mhz, f1_factor * mid.fof1_mhz, f2])
    return frame(
        path_hour_id=mid.path_hour_id,
        e_factor=e_factor,
        e_muf_mhz=by_layer[code("muf_layer", "E")],
        f1_factor=f1_factor,
        f1_muf_mhz=by_layer[code("muf_layer", "F1")],
        f2_muf_mhz=f2,
        muf_layer=choices("muf_layer", np.nanargmax(by_layer, axis=0)),
        p1240_basic_muf_mhz=np.fmax.reduce(by_layer),
    )


@step
def p1240_operational_mufs(
    planned_circuits: pd.DataFrame,
    p1240_basic_mufs: pd.DataFrame,
    p1240_points: pd.DataFrame,
    operational_mufs: pd.DataFrame,
    muf_variability: pd.DataFrame,
    path_hours: pd.DataFrame,
    epochs: pd.DataFrame,
    operational_ratios: pd.DataFrame,
) -> pd.DataFrame:
    hour = Rows(operational_mufs)
    hour = hour.where(asks(hour, planned_circuits))
    basic, mid = hour.join(p1240_basic_mufs), find(p1240_points, path_hour_id=hour.path_hour_id)
    ratio = operational_ratio(
        grid(operational_ratios, "high_power", "season", "daytime", value="operational_ratio"),
        hour.eirp_dbw,
        sun.season(hour.join(path_hours).join(epochs).month, mid.lat),
        mid.solar_zenith_deg,
    )
    operational = np.maximum(basic.p1240_basic_muf_mhz, basic.f2_muf_mhz * ratio)
    by_f2, f2 = basic.holds("muf_layer", "F2"), hour.join(muf_variability)
    lower = np.where(by_f2, f2.lower_decile_ratio, muf.E_LOWER_DECILE_RATIO)
    upper = np.where(by_f2, f2.upper_decile_ratio, muf.E_UPPER_DECILE_RATIO)
    return frame(
        path_hour_id=hour.path_hour_id,
        circuit_id=hour.circuit_id,
        operational_ratio=ratio,
        p1240_operational_muf_mhz=operational,
        p1240_owf_mhz=operational * lower,
        p1240_hpf_mhz=operational * upper,
    )
