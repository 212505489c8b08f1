"""Noise at the receiver."""

import numpy as np

from skywave.schemas.methods import Method
from skywave.transforms.arrays import Floats
from skywave.transforms.engine.step import step
from skywave.transforms.geometry import sun
from skywave.transforms.p372 import atmospheric
from skywave.transforms.p372.other_noise import (
    GALACTIC_DECILE_DB,
    galactic_noise,
    man_made_noise,
    total_noise,
)
from skywave.transforms.rows import Columns, Rows, columns, grid


@step
def noise_maps(
    path_hours: Rows,
    path_ends: Rows,
    epochs: Rows,
    noise_map_coefficients: Rows,
    noise_map_trends: Rows,
    method: Method,
) -> Columns:
    maps = grid(noise_map_coefficients, "month", "time_block", "longitude_term", "latitude_term")
    trends = grid(noise_map_trends, "month", "time_block", "power")
    days, its_day = path_hours.shared(path_hours.path_id, path_hours.epoch_id)
    ends, months = days.join(path_ends), days.join(epochs).month
    by_block = np.empty((len(days), 6))
    for month in np.unique(months):
        now = months == month
        by_block[now] = atmospheric.noise_at_1mhz(
            ends.rx_lat[now], ends.rx_lon[now], maps[month - 1], trends[month - 1]
        )

    day = its_day(ends)
    utc_h = sun.utc_time(path_hours.hour_utc, method.minute_past_hour)
    local_time_h = sun.local_time(utc_h, day.rx_lon)
    block, weight = atmospheric.time_block(local_time_h)
    return columns(
        path_hour_id=path_hours.path_hour_id,
        local_time_h=local_time_h,
        time_block=block,
        next_block_weight=weight,
        fa_1mhz_db=day.cell(by_block, block),
        next_fa_1mhz_db=day.cell(by_block, (block + 1) % 6),
    )


@step
def noise(
    requests: Rows,
    noise_maps: Rows,
    noise_environments: Rows,
    path_hours: Rows,
    path_ends: Rows,
    epochs: Rows,
    noise_curves: Rows,
) -> Columns:
    month, southern = path_hours.join(epochs).month, path_hours.join(path_ends).rx_lat < 0
    hours = path_hours.having(
        noise_maps,
        curve_set=(month - 1) * 2 + southern,
        next_block=(noise_maps.time_block + 1) % 6,
    )
    fa, du, dl = _atmospheric_noise(requests.having(requests.join(hours)), noise_curves)

    site, frequency = requests.join(noise_environments), requests.frequency_mhz.astype(np.float32)
    man_made = man_made_noise(frequency, site.man_made_1mhz_db, site.man_made_slope_db)
    galactic = galactic_noise(frequency)
    median = total_noise(fa, man_made, galactic)
    upper = total_noise(fa + du, man_made + site.du_man_made_db, galactic + GALACTIC_DECILE_DB)
    lower = total_noise(fa - dl, man_made - site.dl_man_made_db, galactic - GALACTIC_DECILE_DB)
    return columns(
        prediction_id=requests.prediction_id,
        fa_atmospheric_db=fa,
        du_atmospheric_db=du,
        dl_atmospheric_db=dl,
        fa_man_made_db=man_made,
        fa_galactic_db=galactic,
        fa_total_db=median,
        du_total_db=upper - median,
        dl_total_db=median - lower,
    )


def _atmospheric_noise(request: Rows, noise_curves: Rows) -> tuple[Floats, Floats, Floats]:
    """Fa, Du and Dl. The curves are worked once for each frequency, month and hemisphere."""
    cases, its_case = request.shared(request.frequency_mhz, request.curve_set)
    frequency = cases.frequency_mhz[:, None]

    def curve(name: str) -> Floats:
        """By power, case and time block."""
        rows = noise_curves.where(noise_curves.holds("noise_curve", name))
        by_case = rows.coefficient.reshape(24, 6, -1).take(cases.curve_set, axis=0)
        return by_case.transpose(2, 0, 1)

    slope, offset, du, dl = np.array(
        [
            *atmospheric.frequency_dependence(frequency, curve("pz"), curve("px")),
            atmospheric.decile_deviation(frequency, curve("du")),
            atmospheric.decile_deviation(frequency, curve("dl")),
        ],
        np.float32,
    )
    case, weight = its_case(cases), request.next_block_weight
    this, then = (
        case.cells(block, slope=slope, offset=offset, du=du, dl=dl)
        for block in (request.time_block, request.next_block)
    )
    this_fa = request.fa_1mhz_db * this.slope + this.offset
    next_fa = request.next_fa_1mhz_db * then.slope + then.offset
    return (
        atmospheric.between_blocks(this_fa, next_fa, weight),
        atmospheric.between_blocks(this.du, then.du, weight),
        atmospheric.between_blocks(this.dl, then.dl, weight),
    )
