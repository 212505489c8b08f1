"""P.533 §3 to §5.2.1: each mode's ray and MUF, and whether it counts."""

import numpy as np
import pandas as pd

from skywave.schemas.glossary.signal import SCREENED, TOO_LOW
from skywave.schemas.methods import Method
from skywave.transforms.arrays import Floats, Ints
from skywave.transforms.engine.step import step
from skywave.transforms.p533 import muf, rays, screening
from skywave.transforms.p533.steps._conditions import (
    E_MODE_COUNT,
    F2_MODE_COUNT,
    R_1000,
    R_HALF_HOP,
    T_1000,
    T_HALF_HOP,
    M,
    control_points,
)
from skywave.transforms.rows import Rows, choices, code, frame, scatter, spans, spread


@step
def modes(
    lowest_modes: pd.DataFrame,
    ionosphere: pd.DataFrame,
    path_hours: pd.DataFrame,
    paths: pd.DataFrame,
) -> pd.DataFrame:
    lowest = Rows(lowest_modes)
    at = control_points(ionosphere, lowest.path_hour_id)
    table_1c = [at[T_HALF_HOP], at[M], at[R_HALF_HOP]]
    weakest = np.argmin([point.fof2_mhz for point in table_1c], axis=0)
    f2_height = muf.f2_mirror_height(np.choose(weakest, [point.m3000f2 for point in table_1c]))

    lowest_e = lowest_modes["lowest_e_hops"].to_numpy(np.int8, na_value=0)
    e_count = E_MODE_COUNT * (lowest_e > 0)
    owner, place = spread(e_count + F2_MODE_COUNT, -e_count)
    is_e = place < 0
    hops = place + np.where(is_e, lowest_e[owner] + E_MODE_COUNT, lowest.lowest_f2_hops[owner])
    hop_km = lowest.join(path_hours).join(paths).distance_km[owner] / hops
    height = np.where(is_e, rays.E_HEIGHT_KM, f2_height[owner].astype(np.float64))
    elevation = rays.elevation(hop_km, height)
    return frame(
        path_hour_id=lowest.path_hour_id[owner],
        layer=choices("layer", np.where(is_e, code("layer", "E"), code("layer", "F2"))),
        hops=hops,
        hop_km=hop_km,
        mirror_height_km=height,
        elevation_deg=elevation,
        incidence110_deg=rays.incidence(elevation, rays.E_HEIGHT_KM),
        slant_range_km=rays.slant_range(hops, hop_km, elevation),
    )


@step
def mode_mufs(
    modes: pd.DataFrame,
    lowest_modes: pd.DataFrame,
    ionosphere: pd.DataFrame,
    magnetic_field: pd.DataFrame,
    muf_variability: pd.DataFrame,
    method: Method,
) -> pd.DataFrame:
    mode = Rows(modes)
    lowest, is_e = mode.join(lowest_modes), mode.holds("layer", "E")
    beyond_dmax = ~is_e & (lowest.control_point_count == 5)
    within_dmax = ~is_e & ~beyond_dmax
    basic = np.empty(len(mode), np.float32)

    e_mode = mode.where(is_e)
    at = control_points(ionosphere, e_mode.path_hour_id)
    foe = np.minimum(at[T_1000].foe_mhz, at[R_1000].foe_mhz)
    basic[is_e] = muf.e_basic_muf(foe, e_mode.incidence110_deg)

    near = mode.where(within_dmax)
    mid = control_points(ionosphere, near.path_hour_id)[M]
    basic[within_dmax] = muf.f2_basic_muf(
        near.hop_km, near.join(lowest_modes).dmax_km, *_f2_layer(mid, magnetic_field)
    )

    far = mode.where(beyond_dmax)
    at = control_points(ionosphere, far.path_hour_id)
    lowest_hop_km = far.hop_km * far.hops / far.join(lowest_modes).lowest_f2_hops
    lowest_mufs, ratios = [], []
    for point in (at[T_HALF_HOP], at[R_HALF_HOP]):
        layer = _f2_layer(point, magnetic_field)
        own_dmax = muf.dmax(point.fof2_mhz, point.foe_mhz, point.m3000f2)
        dmax = np.minimum(own_dmax, method.dmax_cap_km or np.inf)
        lowest_mufs.append(muf.f2_basic_muf(dmax, dmax, *layer))
        ratios.append(muf.higher_order_ratio(far.hop_km, lowest_hop_km, own_dmax, *layer))
    basic[beyond_dmax] = np.minimum(*lowest_mufs) * np.minimum(*ratios)  # Equation (7)

    f2 = mode.join(muf_variability)
    return frame(
        mode_id=mode.mode_id,
        basic_muf_mhz=basic,
        muf90_mhz=basic * np.where(is_e, muf.E_LOWER_DECILE_RATIO, f2.lower_decile_ratio),
        muf10_mhz=basic * np.where(is_e, muf.E_UPPER_DECILE_RATIO, f2.upper_decile_ratio),
    )


def _f2_layer(point: Rows, magnetic_field: pd.DataFrame) -> tuple[Floats, Floats, Floats]:
    """foF2, B and fH, as equation (3) takes them."""
    b = muf.b_factor(point.fof2_mhz, point.foe_mhz, point.m3000f2)
    return point.fof2_mhz, b, point.join(magnetic_field).gyro300_mhz


@step
def mode_selection(
    requests: pd.DataFrame,
    modes: pd.DataFrame,
    mode_mufs: pd.DataFrame,
    ionosphere: pd.DataFrame,
    path_hours: pd.DataFrame,
    paths: pd.DataFrame,
    epochs: pd.DataFrame,
    elevation_limits: pd.DataFrame,
    method: Method,
) -> pd.DataFrame:
    request, every_mode = Rows(requests), Rows(modes)
    first, counts = spans(modes, path_hour_id=request.path_hour_id)
    owner, position = spread(counts, first)
    mode, mufs = every_mode.take(position), every_mode.join(mode_mufs).take(position)
    frequency = request.frequency_mhz.astype(np.float32).take(owner)

    in_range = every_mode.join(path_hours).join(paths).distance_km <= method.screening_range_km
    at_risk = (in_range & every_mode.holds("layer", "F2")).take(position)
    height, limit = _screening(
        frequency[at_risk], mode.where(at_risk), ionosphere, path_hours, epochs
    )
    screening_mhz = scatter(at_risk, limit)
    reason = np.full(len(mode), -1, np.int8)
    reason[screening_mhz >= frequency] = code("left_out_because", SCREENED)
    if not np.isnan(min_elevation := request.join(elevation_limits).min_elevation_deg).all():
        reason[mode.elevation_deg < min_elevation.take(owner)] = code("left_out_because", TOO_LOW)
    return frame(
        prediction_id=request.prediction_id.take(owner),
        mode_id=mode.mode_id,
        support_probability_pct=muf.support_probability(
            frequency, mufs.basic_muf_mhz, mufs.muf90_mhz, mufs.muf10_mhz
        ),
        screening_height_km=scatter(at_risk, height),
        screening_mhz=screening_mhz,
        counted=reason < 0,
        left_out_because=choices("left_out_because", reason),
    )


def _screening(
    frequency: Floats,
    mode: Rows,
    ionosphere: pd.DataFrame,
    path_hours: pd.DataFrame,
    epochs: pd.DataFrame,
) -> tuple[Floats, Floats]:
    """The mirror height, as the mean over Table 1c, and the screening frequency by Table 1b."""
    at = control_points(ionosphere, mode.path_hour_id)
    r12 = mode.join(path_hours).join(epochs).r12.astype(np.float32)

    def height_at(point: Rows, rows: Ints) -> Floats:
        point = point.take(rows)
        return screening.mirror_height(
            frequency[rows],
            mode.hop_km[rows],
            point.fof2_mhz,
            point.foe_mhz,
            point.m3000f2,
            r12[rows],
        )

    height = height_at(at[M], np.arange(len(mode)))
    far = np.flatnonzero(at[T_HALF_HOP].positions != at[M].positions)
    height[far] = (
        height_at(at[T_HALF_HOP], far) + height[far] + height_at(at[R_HALF_HOP], far)
    ) / 3
    incidence = rays.incidence(rays.elevation(mode.hop_km, height), rays.E_HEIGHT_KM)
    foe = np.maximum(at[T_1000].foe_mhz, at[R_1000].foe_mhz)
    return height, screening.screening_frequency(foe, incidence)
