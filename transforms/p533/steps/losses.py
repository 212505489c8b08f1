"""P.533 §5.2.2: every loss of every mode."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from skywave.schemas.methods import Method
from skywave.transforms.arrays import Floats, Ints
from skywave.transforms.engine.step import step
from skywave.transforms.geometry import sun
from skywave.transforms.p533 import absorption as figures
from skywave.transforms.p533 import losses
from skywave.transforms.p533.steps._conditions import F2_MODE_COUNT, control_points, zenith_and_foe
from skywave.transforms.p1239.magnetic_field import modified_dip
from skywave.transforms.rows import (
    Rows,
    code,
    distinct,
    find,
    frame,
    grid,
    groups,
    run_starts,
    spans,
    spread,
)

# Few enough terms of equation (20) at a time to stay in the processor's cache.
_TERMS_AT_ONCE = 100_000


@step
def noon_absorption(
    lowest_modes: pd.DataFrame,
    path_hours: pd.DataFrame,
    points: pd.DataFrame,
    magnetic_field: pd.DataFrame,
    epochs: pd.DataFrame,
    mid_month_sun: pd.DataFrame,
    noon_absorption_curves: pd.DataFrame,
    absorption_exponent_curves: pd.DataFrame,
    method: Method,
) -> pd.DataFrame:
    hour = Rows(lowest_modes).join(path_hours)
    day = hour.take(run_starts(hour.path_id, hour.epoch_id))
    kinds, penetration = Rows(points).point, code("point", "penetration")
    used = kinds == penetration if method.absorption_at_penetration_points else kinds < penetration
    first, counts = spans(points[used], path_id=day.path_id)
    owner, position = spread(counts, first)
    day, point = day.take(owner), Rows(points).where(used).take(position)

    epoch, field = day.join(epochs), point.join(magnetic_field)
    month = sun.northern_month(epoch.month, point.lat)
    dip = field.dip100_deg if method.exponent_dip_height_km == 100 else field.dip300_deg
    axes = ("month", "dip_segment", "power")
    return frame(
        path_id=day.path_id,
        epoch_id=day.epoch_id,
        point_id=point.point_id,
        noon_zenith_deg=sun.noon_zenith(point.lat, epoch.join(mid_month_sun).declination_deg),
        noon_absorption_factor=figures.noon_absorption_factor(
            grid(noon_absorption_curves, "month", "abs_lat_deg", value="noon_absorption_factor"),
            month,
            point.lat,
        ),
        absorption_exponent=figures.absorption_exponent(
            grid(absorption_exponent_curves, *axes),
            grid(absorption_exponent_curves, *axes, value="dip_break_deg")[:, 0, 0],
            month,
            modified_dip(dip, point.lat),
        ),
    )


@step
def absorption(
    noon_absorption: pd.DataFrame,
    lowest_modes: pd.DataFrame,
    ionosphere: pd.DataFrame,
    path_hours: pd.DataFrame,
    points: pd.DataFrame,
    epochs: pd.DataFrame,
    mid_month_sun: pd.DataFrame,
    method: Method,
) -> pd.DataFrame:
    if method.absorption_at_penetration_points:
        lowest = Rows(lowest_modes)
        hour, n0 = lowest.join(path_hours), lowest.lowest_f2_hops.astype(np.intp)
        first_point = _first_penetration_point(points, hour.path_id, n0)
        counts = _points_before(n0 + F2_MODE_COUNT, n0)
    else:
        hour, first_point = Rows(ionosphere).join(path_hours), Rows(ionosphere)
        counts = np.ones(len(hour), np.intp)
    first = find(
        noon_absorption, path_id=hour.path_id, epoch_id=hour.epoch_id, point_id=first_point.point_id
    )
    owner, position = spread(counts, first.positions)

    daily = Rows(noon_absorption)
    point = daily.join(points)
    hours = sun.utc_time(hour.hour_utc, method.minute_past_hour).astype(np.float32).take(owner)
    zenith, foe = zenith_and_foe(
        point.lat, point.lon, daily.join(epochs), mid_month_sun, position, hours
    )
    scale = daily.noon_absorption_factor / figures.diurnal_factor(
        daily.noon_zenith_deg, daily.absorption_exponent
    )
    noon = daily.take(position)
    return frame(
        path_hour_id=hour.path_hour_id.take(owner),
        point_id=noon.point_id,
        solar_zenith_deg=zenith,
        foe_mhz=foe,
        absorption_factor=figures.absorption_factor(
            scale.take(position), zenith, noon.absorption_exponent
        ),
    )


def _first_penetration_point(points: pd.DataFrame, path_id: Ints, hops: Ints) -> Rows:
    return find(points, path_id=path_id, point=code("point", "penetration"), hops=hops)


def _points_before(hops: Ints, lowest_hops: Ints) -> Ints:
    """How many penetration points the rays of fewer hops have, at 2n for each n."""
    return hops * (hops - 1) - lowest_hops * (lowest_hops - 1)


def _table_1d_count(mode: Rows, lowest: Rows) -> Ints:
    """E modes use at most M, T + 1000 and R − 1000."""
    return np.asarray(
        np.minimum(lowest.control_point_count, np.where(mode.holds("layer", "E"), 3, 5))
    )


@step
def fixed_losses(
    modes: pd.DataFrame,
    lowest_modes: pd.DataFrame,
    midpoints: pd.DataFrame,
    ionosphere: pd.DataFrame,
    points: pd.DataFrame,
    path_hours: pd.DataFrame,
    epochs: pd.DataFrame,
    auroral_losses: pd.DataFrame,
    method: Method,
) -> pd.DataFrame:
    axes = ("long_hop", "season", "from_geomagnetic_lat_deg", "from_local_hour")
    table = grid(auroral_losses, *axes, value="lh_db")
    mode = Rows(modes)
    count = _table_1d_count(mode, mode.join(lowest_modes))
    # Modes of one hour with the same points and class of hop have the same Lh.
    starts = run_starts(mode.path_hour_id, count, mode.hop_km > losses.LONG_HOP_KM)
    sample, count = mode.take(starts), count[starts]
    month, local_time_h = (
        sample.join(path_hours).join(epochs).month,
        sample.join(midpoints).local_time_h,
    )
    total = np.zeros(len(sample), np.float32)
    for k, control_point in enumerate(control_points(ionosphere, sample.path_hour_id)):
        point = control_point.join(points)
        its_month = sun.northern_month(month, point.lat)
        lh = losses.auroral_loss(
            table, sample.hop_km, its_month, point.geomagnetic_lat_deg, local_time_h
        )
        total += lh * (k < count)
    return frame(
        mode_id=mode.mode_id,
        lg_db=losses.ground_reflection_loss(mode.hops),
        lh_db=np.repeat(total / count, np.diff(starts, append=len(mode))),
        lz_db=method.lz_db,
    )


@step
def mode_losses(
    mode_selection: pd.DataFrame,
    requests: pd.DataFrame,
    modes: pd.DataFrame,
    mode_mufs: pd.DataFrame,
    fixed_losses: pd.DataFrame,
    lowest_modes: pd.DataFrame,
    absorption: pd.DataFrame,
    magnetic_field: pd.DataFrame,
    path_hours: pd.DataFrame,
    paths: pd.DataFrame,
    epochs: pd.DataFrame,
    method: Method,
) -> pd.DataFrame:
    selection = Rows(mode_selection)
    counted = selection.where(selection.counted)
    mode, fixed = counted.join(modes), counted.join(fixed_losses)
    frequencies = Rows(requests).frequency_mhz.astype(np.float32)
    its_request = counted.join(requests).positions
    frequency = frequencies.take(its_request)

    every_mode = Rows(modes)
    hour, lowest = every_mode.join(path_hours), every_mode.join(lowest_modes)
    first, _ = spans(absorption, path_hour_id=every_mode.path_hour_id)
    if method.absorption_at_penetration_points:
        hops = every_mode.hops.astype(np.intp)
        first = first + _points_before(hops, lowest.lowest_f2_hops.astype(np.intp))
        count = 2 * every_mode.hops
    else:
        count = _table_1d_count(every_mode, lowest)
    first_request, request_count = spans(requests, path_hour_id=every_mode.path_hour_id)
    first_li, every_li = _absorption_losses(
        every_mode,
        hour.join(epochs).r12.astype(np.float32),
        _Spans(first_request, request_count),
        frequencies,
        _Spans(first, count),
        Rows(absorption),
        Rows(absorption).join(magnetic_field).longitudinal_gyro_mhz,
        gyro_by_point=method.absorption_at_penetration_points,
    )
    li = every_li.take((first_li - first_request).take(mode.positions) + its_request)

    laws = (method.e_above_muf, method.f2_above_muf, method.f2_above_muf_beyond_3000_km)
    f2_law = 1 + (hour.join(paths).distance_km > 3000).astype(np.int8)
    its_law = (f2_law * every_mode.holds("layer", "F2")).take(mode.positions)
    basic_muf, lm = counted.join(mode_mufs).basic_muf_mhz, np.zeros_like(li)
    above = frequency > basic_muf
    for number, law in enumerate(laws):
        rows = np.flatnonzero(above & (its_law == number))
        lm[rows] = losses.above_muf_loss(frequency.take(rows), basic_muf.take(rows), law)

    lbf = losses.free_space_loss(frequency, mode.slant_range_km)
    return frame(
        prediction_id=counted.prediction_id,
        mode_id=counted.mode_id,
        lbf_db=lbf,
        li_db=li,
        lm_db=lm,
        lb_db=losses.basic_transmission_loss(lbf, li, lm, fixed.lg_db, fixed.lh_db, fixed.lz_db),
    )


class _Spans(NamedTuple):
    """Each mode has `size` rows of another table, from `first`."""

    first: Ints
    size: Ints

    def of(self, alike: Ints) -> Ints:
        """A column of positions for each of some modes that have equally many."""
        return self.first.take(alike) + np.arange(self.size[alike[0]])[:, None]


def _absorption_losses(
    mode: Rows,
    r12: Floats,
    its_frequencies: _Spans,
    frequencies: Floats,
    its_points: _Spans,
    point: Rows,
    gyro: Floats,
    *,
    gyro_by_point: bool,
) -> tuple[Ints, Floats]:
    """Li of each mode at each frequency of its hour, and where each mode's values begin."""
    counts = its_frequencies.size
    its_li, li = _Spans(np.cumsum(counts) - counts, counts), np.empty(counts.sum(), np.float32)
    for alike in groups(distinct(counts, its_points.size)[1]):
        terms = len(alike) * int(counts[alike[0]]) * int(its_points.size[alike[0]])
        for own in np.array_split(alike, min(1 + terms // _TERMS_AT_ONCE, len(alike))):
            at = its_points.of(own)[:, None]
            li[its_li.of(own)] = figures.absorption_loss(
                mode.hops.take(own),
                r12.take(own),
                frequencies.take(its_frequencies.of(own)),
                mode.incidence110_deg.take(own),
                point.absorption_factor.take(at),
                point.foe_mhz.take(at),
                gyro.take(at) if gyro_by_point else np.asarray(sum(gyro.take(at))) / len(at),
            )
    return its_li.first, li
