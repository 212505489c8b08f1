"""P.533 §3.1, §3.6 and §3.7: the path's basic and operational MUFs."""

import numpy as np
import pandas as pd

from skywave.schemas.methods import Method
from skywave.transforms.antennas.installed import Installed
from skywave.transforms.arrays import Floats
from skywave.transforms.engine.step import step
from skywave.transforms.geometry import sun
from skywave.transforms.p533.field_strength import BLEND_TO_KM
from skywave.transforms.p533.steps._conditions import long_path_band
from skywave.transforms.p1239.deciles import decile_ratio
from skywave.transforms.p1240.operational import operational_ratio
from skywave.transforms.rows import Rows, frame, grid, run_starts, scatter, spans


@step
def muf_variability(
    path_hours: pd.DataFrame,
    paths: pd.DataFrame,
    points: pd.DataFrame,
    reference_frequencies: pd.DataFrame,
    epochs: pd.DataFrame,
    muf_decile_ratios: pd.DataFrame,
    method: Method,
) -> pd.DataFrame:
    hour = Rows(path_hours)
    path, epoch = hour.join(paths), hour.join(epochs)
    far = path.distance_km > BLEND_TO_KM
    weaker = long_path_band(reference_frequencies, hour.where(far)).join(points)
    lat, lon = path.mid_lat.copy(), path.mid_lon.copy()
    lat[far], lon[far] = weaker.lat, weaker.lon

    axes = ("season", "r12_band", "abs_lat_deg", "time_block")
    utc_h = sun.utc_time(hour.hour_utc, method.minute_past_hour)
    where = (sun.season(epoch.month, lat), epoch.r12, lat, sun.local_time(utc_h, lon))
    return frame(
        path_hour_id=hour.path_hour_id,
        **{
            name: decile_ratio(grid(muf_decile_ratios, *axes, value=name), *where)
            for name in ("lower_decile_ratio", "upper_decile_ratio")
        },
    )


@step
def path_mufs(
    path_hours: pd.DataFrame,
    modes: pd.DataFrame,
    mode_mufs: pd.DataFrame,
    muf_variability: pd.DataFrame,
    reference_frequencies: pd.DataFrame,
) -> pd.DataFrame:
    hour, mode = Rows(path_hours), Rows(modes)
    first, counts = spans(modes, path_hour_id=hour.path_hour_id)
    near, far = counts > 0, hour.where(counts == 0)
    mufs = mode.join(mode_mufs)
    of_lowest_order = np.zeros(len(mode), bool)
    of_lowest_order[run_starts(mode.path_hour_id, mode.layer)] = True
    fg, f2 = long_path_band(reference_frequencies, far).fg_mhz, far.join(muf_variability)

    def combine(of_modes: Floats, of_long_path: Floats) -> Floats:
        column = scatter(near, np.maximum.reduceat(of_modes, first[near]))
        column[~near] = of_long_path
        return column

    return frame(
        path_hour_id=hour.path_hour_id,
        basic_muf_mhz=combine(mufs.basic_muf_mhz * of_lowest_order, fg),
        muf90_mhz=combine(mufs.muf90_mhz, fg * f2.lower_decile_ratio),
        muf10_mhz=combine(mufs.muf10_mhz, fg * f2.upper_decile_ratio),
    )


@step
def operational_mufs(
    requests: pd.DataFrame,
    transmitters: pd.DataFrame,
    tx_antennas: pd.DataFrame,
    antennas: pd.DataFrame,
    path_hours: pd.DataFrame,
    paths: pd.DataFrame,
    midpoints: pd.DataFrame,
    modes: pd.DataFrame,
    mode_mufs: pd.DataFrame,
    muf_variability: pd.DataFrame,
    reference_frequencies: pd.DataFrame,
    epochs: pd.DataFrame,
    operational_ratios: pd.DataFrame,
) -> pd.DataFrame:
    request = Rows(requests)
    starts = run_starts(request.path_hour_id, request.circuit_id)
    # The highest peak gain on any of the circuit's frequencies at that hour.
    peak_gain = np.maximum.reduceat(
        Installed(request, tx_antennas, antennas).peak_gain_dbi(), starts
    )
    request = request.take(starts)
    hour, transmitter = request.join(path_hours), request.join(transmitters)
    eirp_dbw = 10 * np.log10(transmitter.power_kw) + 30 + peak_gain
    first, counts = spans(modes, path_hour_id=request.path_hour_id)
    near = counts > 0

    near_hour = hour.where(near)
    ratio = operational_ratio(
        grid(operational_ratios, "high_power", "season", "daytime", value="operational_ratio"),
        eirp_dbw[near],
        sun.season(near_hour.join(epochs).month, near_hour.join(paths).mid_lat),
        near_hour.join(midpoints).solar_zenith_deg,
    )
    mode, far_hour = Rows(modes), hour.where(~near)
    mufs, is_e, starts = (
        mode.join(mode_mufs),
        mode.holds("layer", "E"),
        run_starts(mode.path_hour_id),
    )
    its_modes = np.searchsorted(starts, first[near])
    fm, f2 = long_path_band(reference_frequencies, far_hour).fm_mhz, far_hour.join(muf_variability)

    def combine(of_modes: Floats, of_long_path: Floats) -> Floats:
        by_e, by_f2 = (
            np.maximum.reduceat(of_modes * layer, starts)[its_modes] for layer in (is_e, ~is_e)
        )
        column = scatter(near, np.maximum(by_e, by_f2 * ratio))
        column[~near] = of_long_path
        return column

    return frame(
        path_hour_id=request.path_hour_id,
        circuit_id=request.circuit_id,
        eirp_dbw=eirp_dbw,
        operational_ratio=scatter(near, ratio),
        operational_muf_mhz=combine(mufs.basic_muf_mhz, fm),
        owf_mhz=combine(mufs.muf90_mhz, fm * f2.lower_decile_ratio),
        hpf_mhz=combine(mufs.muf10_mhz, fm * f2.upper_decile_ratio),
    )
