"""P.533 §3 to §5.2.1: each mode's ray and MUF, and whether it counts."""

import numpy as np

from skywave.schemas.glossary.signal import SCREENED, TOO_LOW
from skywave.schemas.methods import Method
from skywave.transforms.arrays import Floats
from skywave.transforms.engine.step import step
from skywave.transforms.many import Many
from skywave.transforms.p533 import muf, rays, screening
from skywave.transforms.p533.fast_paths._joins import E_MODE_COUNT, F2_MODE_COUNT, control_points
from skywave.transforms.rows import Columns, Rows, choices, code, columns, scatter


@step
def modes(lowest_modes: Rows, ionosphere: Rows, path_hours: Rows, paths: Rows) -> Columns:
    table_1c = control_points(lowest_modes, ionosphere).table_1c
    weakest = np.argmin([point.fof2_mhz for point in table_1c], axis=0)
    m3000f2 = np.choose(weakest, [point.m3000f2 for point in table_1c])
    hours = lowest_modes.having(
        f2_height_km=muf.f2_mirror_height(m3000f2).astype(np.float64),
        e_count=E_MODE_COUNT * (lowest_modes.lowest_e_hops > 0),
        distance_km=lowest_modes.join(path_hours).join(paths).distance_km,
    )

    its_modes = Many.counting(hours, hours.e_count + F2_MODE_COUNT)
    hour, ordinal = its_modes.parent, its_modes.ordinal
    is_e = ordinal < hour.e_count
    hops = ordinal + np.where(is_e, hour.lowest_e_hops, hour.lowest_f2_hops - hour.e_count)
    hop_km, height = hour.distance_km / hops, np.where(is_e, rays.E_HEIGHT_KM, hour.f2_height_km)
    elevation = rays.elevation(hop_km, height)
    return columns(
        path_hour_id=hour.path_hour_id,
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
    modes: Rows,
    lowest_modes: Rows,
    ionosphere: Rows,
    magnetic_field: Rows,
    muf_variability: Rows,
    method: Method,
) -> Columns:
    layers = ionosphere.having(
        b=muf.b_factor(ionosphere.fof2_mhz, ionosphere.foe_mhz, ionosphere.m3000f2),
        own_dmax_km=muf.dmax(ionosphere.fof2_mhz, ionosphere.foe_mhz, ionosphere.m3000f2),
        gyro300_mhz=ionosphere.join(magnetic_field).gyro300_mhz,
    )
    lowest, is_e = modes.join(lowest_modes), modes.holds("layer", "E")
    mode = modes.having(dmax_km=lowest.dmax_km, lowest_hops=lowest.lowest_f2_hops)
    beyond_dmax = ~is_e & (lowest.control_point_count == 5)
    within_dmax = ~is_e & ~beyond_dmax

    basic = np.empty(len(mode), np.float32)
    basic[is_e] = _e_muf(mode.where(is_e), layers)
    basic[within_dmax] = _f2_muf_within_dmax(mode.where(within_dmax), layers)
    basic[beyond_dmax] = _f2_muf_beyond_dmax(mode.where(beyond_dmax), layers, method.dmax_cap_km)
    f2 = mode.join(muf_variability)
    return columns(
        mode_id=mode.mode_id,
        basic_muf_mhz=basic,
        muf90_mhz=basic * np.where(is_e, muf.E_LOWER_DECILE_RATIO, f2.lower_decile_ratio),
        muf10_mhz=basic * np.where(is_e, muf.E_UPPER_DECILE_RATIO, f2.upper_decile_ratio),
    )


def _e_muf(mode: Rows, layers: Rows) -> Floats:
    """§3.3."""
    at = control_points(mode, layers)
    return muf.e_basic_muf(np.minimum(at.t_1000.foe_mhz, at.r_1000.foe_mhz), mode.incidence110_deg)


def _f2_muf_within_dmax(mode: Rows, layers: Rows) -> Floats:
    """§3.5.1.1 and §3.5.2.1."""
    mid = control_points(mode, layers).mid
    return muf.f2_basic_muf(mode.hop_km, mode.dmax_km, mid.fof2_mhz, mid.b, mid.gyro300_mhz)


def _f2_muf_beyond_dmax(mode: Rows, layers: Rows, dmax_cap_km: float | None) -> Floats:
    """§3.5.1.2 and §3.5.2.2."""
    at, lowest_hop_km = control_points(mode, layers), mode.hop_km * mode.hops / mode.lowest_hops
    lowest_mufs, ratios = [], []
    for point in (at.t_half_hop, at.r_half_hop):
        layer = point.fof2_mhz, point.b, point.gyro300_mhz
        dmax = np.minimum(point.own_dmax_km, dmax_cap_km or np.inf)
        lowest_mufs.append(muf.f2_basic_muf(dmax, dmax, *layer))
        ratios.append(muf.higher_order_ratio(mode.hop_km, lowest_hop_km, point.own_dmax_km, *layer))
    return np.asarray(np.minimum(*lowest_mufs) * np.minimum(*ratios))  # Equation (7)


@step
def mode_selection(
    requests: Rows,
    modes: Rows,
    mode_mufs: Rows,
    ionosphere: Rows,
    path_hours: Rows,
    paths: Rows,
    epochs: Rows,
    elevation_limits: Rows,
    method: Method,
) -> Columns:
    in_range = modes.join(path_hours).join(paths).distance_km <= method.screening_range_km
    tried = Many.of(
        requests.having(
            f_mhz=requests.frequency_mhz.astype(np.float32),
            min_elevation_deg=requests.join(elevation_limits).min_elevation_deg,
        ),
        modes.having(mode_mufs, may_be_screened=in_range & modes.holds("layer", "F2")),
        "path_hour_id",
    )
    request, mode = tried.parent, tried.rows

    at_risk = mode.may_be_screened
    layers = ionosphere.having(r12=ionosphere.join(path_hours).join(epochs).r12.astype(np.float32))
    height, limit = _screening(mode.where(at_risk).having(f_mhz=request.f_mhz[at_risk]), layers)
    screening_mhz = scatter(at_risk, limit)
    reason = np.full(len(mode), -1, np.int8)
    reason[screening_mhz >= request.f_mhz] = code("left_out_because", SCREENED)
    if not np.isnan(elevation_limits.min_elevation_deg).all():
        reason[mode.elevation_deg < request.min_elevation_deg] = code("left_out_because", TOO_LOW)
    return columns(
        prediction_id=request.prediction_id,
        mode_id=mode.mode_id,
        support_probability_pct=muf.support_probability(
            request.f_mhz, mode.basic_muf_mhz, mode.muf90_mhz, mode.muf10_mhz
        ),
        screening_height_km=scatter(at_risk, height),
        screening_mhz=screening_mhz,
        counted=reason < 0,
        left_out_because=choices("left_out_because", reason),
    )


def _screening(ray: Rows, layers: Rows) -> tuple[Floats, Floats]:
    """The mirror height, as the mean over Table 1c, and the screening frequency by Table 1b."""
    at = control_points(ray, layers)
    height = _mirror_height(ray, at.mid)
    far = at.t_half_hop.point_id != at.mid.point_id
    near_t, near_r = (_mirror_height(ray.where(far), end.where(far)) for end in at.table_1c[::2])
    height[far] = (near_t + height[far] + near_r) / 3
    incidence = rays.incidence(rays.elevation(ray.hop_km, height), rays.E_HEIGHT_KM)
    foe = np.maximum(at.t_1000.foe_mhz, at.r_1000.foe_mhz)
    return height, screening.screening_frequency(foe, incidence)


def _mirror_height(ray: Rows, point: Rows) -> Floats:
    return screening.mirror_height(
        ray.f_mhz, ray.hop_km, point.fof2_mhz, point.foe_mhz, point.m3000f2, point.r12
    )
