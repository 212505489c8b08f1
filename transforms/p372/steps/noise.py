"""Noise at the receiver."""

import numpy as np
import pandas as pd

from skywave.schemas.methods import Method
from skywave.transforms.arrays import Floats, Ints
from skywave.transforms.engine.step import step
from skywave.transforms.geometry.sun import local_time, utc_time
from skywave.transforms.p372 import atmospheric
from skywave.transforms.p372.other_noise import (
    GALACTIC_DECILE_DB,
    galactic_noise,
    man_made_noise,
    total_noise,
)
from skywave.transforms.rows import Rows, frame, grid, run_starts


@step
def noise_maps(
    path_hours: pd.DataFrame,
    path_ends: pd.DataFrame,
    epochs: pd.DataFrame,
    noise_map_coefficients: pd.DataFrame,
    noise_map_trends: pd.DataFrame,
    method: Method,
) -> pd.DataFrame:
    maps = grid(noise_map_coefficients, "month", "time_block", "longitude_term", "latitude_term")
    trends = grid(noise_map_trends, "month", "time_block", "power")
    hour = Rows(path_hours)
    starts = run_starts(hour.path_id, hour.epoch_id)
    day = hour.take(starts)
    ends, months = day.join(path_ends), day.join(epochs).month
    blocks = np.empty((len(day), 6))
    for month in np.unique(months):
        now = months == month
        blocks[now] = atmospheric.noise_at_1mhz(
            ends.rx_lat[now], ends.rx_lon[now], maps[month - 1], trends[month - 1]
        )

    its_day = np.repeat(np.arange(len(day)), np.diff(starts, append=len(hour)))
    local_time_h = local_time(
        utc_time(hour.hour_utc, method.minute_past_hour), ends.rx_lon[its_day]
    )
    block, weight = atmospheric.time_block(local_time_h)
    return frame(
        path_hour_id=hour.path_hour_id,
        local_time_h=local_time_h,
        time_block=block,
        next_block_weight=weight,
        fa_1mhz_db=blocks[its_day, block],
        next_fa_1mhz_db=blocks[its_day, (block + 1) % 6],
    )


@step
def noise(
    requests: pd.DataFrame,
    noise_maps: pd.DataFrame,
    noise_environments: pd.DataFrame,
    path_hours: pd.DataFrame,
    path_ends: pd.DataFrame,
    epochs: pd.DataFrame,
    noise_curves: pd.DataFrame,
) -> pd.DataFrame:
    request = Rows(requests)
    hour, maps = request.join(path_hours), request.join(noise_maps)
    southern = hour.join(path_ends).rx_lat < 0
    curve_set = (hour.join(epochs).month - 1).astype(np.intp) * 2 + southern
    fa, du, dl = _atmospheric_noise(request.frequency_mhz, curve_set, maps, noise_curves)

    site, frequency = request.join(noise_environments), request.frequency_mhz.astype(np.float32)
    man_made = man_made_noise(frequency, site.man_made_1mhz_db, site.man_made_slope_db)
    galactic = galactic_noise(frequency)
    median = total_noise(fa, man_made, galactic)
    upper = total_noise(fa + du, man_made + site.du_man_made_db, galactic + GALACTIC_DECILE_DB)
    lower = total_noise(fa - dl, man_made - site.dl_man_made_db, galactic - GALACTIC_DECILE_DB)
    return frame(
        prediction_id=request.prediction_id,
        fa_atmospheric_db=fa,
        du_atmospheric_db=du,
        dl_atmospheric_db=dl,
        fa_man_made_db=man_made,
        fa_galactic_db=galactic,
        fa_total_db=median,
        du_total_db=upper - median,
        dl_total_db=median - lower,
    )


def _atmospheric_noise(
    frequency: Floats, curve_set: Ints, maps: Rows, noise_curves: pd.DataFrame
) -> tuple[Floats, Floats, Floats]:
    """Fa, Du and Dl. The curves are evaluated once for each frequency, month and hemisphere."""
    frequency_code, frequencies = pd.factorize(frequency)
    which, pairs = pd.factorize(frequency_code * 24 + curve_set)
    at = np.repeat(frequencies[pairs // 24], 6)

    def curve(name: str) -> Floats:
        rows = noise_curves[noise_curves["noise_curve"] == name]
        by_set = grid(rows, "month", "hemisphere", "time_block", "power").reshape(24, 6, -1)
        return by_set[pairs % 24].reshape(len(at), by_set.shape[2]).T

    slope, offset, du, dl = np.array(
        [
            *atmospheric.frequency_dependence(at, curve("pz"), curve("px")),
            atmospheric.decile_deviation(at, curve("du")),
            atmospheric.decile_deviation(at, curve("dl")),
        ],
        np.float32,
    )
    this, then = which * 6 + maps.time_block, which * 6 + (maps.time_block + 1) % 6
    weight = maps.next_block_weight
    return (
        atmospheric.between_blocks(
            maps.fa_1mhz_db * slope[this] + offset[this],
            maps.next_fa_1mhz_db * slope[then] + offset[then],
            weight,
        ),
        atmospheric.between_blocks(du[this], du[then], weight),
        atmospheric.between_blocks(dl[this], dl[then], weight),
    )
