"""P.533 §10.2 and §10.3: what arrives within a digital system's windows, and what outside."""

import numpy as np
import pandas as pd

from skywave.schemas.glossary.digital import IN_WINDOW, LATE, TOO_WEAK
from skywave.transforms.arrays import Bools, Floats, Ints
from skywave.transforms.engine.step import step
from skywave.transforms.geometry.sun import local_time
from skywave.transforms.p533 import digital
from skywave.transforms.p533.field_strength import (
    BLEND_FROM_KM,
    BLEND_TO_KM,
    blend,
    power_sum,
    receiver_power,
)
from skywave.transforms.p533.steps._circuits import asks, circuit_hours
from skywave.transforms.rows import Rows, choices, code, frame, run_starts


@step
def mode_windows(
    digital_windows: pd.DataFrame,
    mode_signals: pd.DataFrame,
    mode_delays: pd.DataFrame,
    requests: pd.DataFrame,
    modes: pd.DataFrame,
) -> pd.DataFrame:
    # Both tables have every counted mode of these circuits, in the same order.
    signal, ray = (
        rows.where(asks(rows.join(requests), digital_windows))
        for rows in (Rows(mode_signals), Rows(mode_delays))
    )
    request = signal.join(requests)
    system, starts = request.join(digital_windows), run_starts(signal.prediction_id)
    counts = np.diff(starts, append=len(signal))

    strength = signal.field_strength_dbuv_m
    below = np.repeat(np.maximum.reduceat(strength, starts), counts) - strength  # Step 1
    dominant = below == 0
    active = dominant | (below < system.amplitude_ratio_db)  # Step 2
    first_ms = np.minimum.reduceat(np.where(active, ray.delay_ms, np.inf), starts)
    excess_ms = ray.delay_ms - np.repeat(first_ms, counts)
    in_window = active & (excess_ms <= system.time_window_ms)  # Step 3

    power = receiver_power(strength, signal.rx_gain_dbi, request.frequency_mhz)
    by_f2 = signal.join(modes).holds("layer", "F2")
    in_time = digital.scattered_power(
        power, system.time_window_ms - excess_ms, digital.TIME_SPREAD_MS
    )
    in_frequency = digital.scattered_power(
        power, system.frequency_window_hz / 2, digital.FREQUENCY_SPREAD_HZ
    )
    arrival = np.select(
        [in_window, active],
        [code("arrival", IN_WINDOW), code("arrival", LATE)],
        code("arrival", TOO_WEAK),
    )
    return frame(
        prediction_id=signal.prediction_id,
        mode_id=signal.mode_id,
        receiver_power_dbw=power,
        below_dominant_db=below,
        excess_delay_ms=excess_ms,
        arrival=choices("arrival", arrival),
        time_scatter_dbw=np.where(by_f2 & in_window, in_time, np.nan),  # Step 7
        frequency_scatter_dbw=np.where(by_f2 & dominant, in_frequency, np.nan),  # Step 8
    )


@step
def scatter_occurrence(
    digital_windows: pd.DataFrame,
    requests: pd.DataFrame,
    ionosphere: pd.DataFrame,
    points: pd.DataFrame,
    magnetic_field: pd.DataFrame,
    path_hours: pd.DataFrame,
    epochs: pd.DataFrame,
) -> pd.DataFrame:
    point, wanted = Rows(ionosphere), circuit_hours(Rows(requests), digital_windows)
    point = point.where(np.isin(point.path_hour_id, wanted.path_hour_id))
    hour = point.join(path_hours)
    epoch, time = hour.join(epochs), local_time(hour.hour_utc, point.join(points).lon)
    factors = {
        "scatter_dip_factor": digital.scatter_dip_factor(point.join(magnetic_field).dip100_deg),
        "scatter_time_factor": digital.scatter_time_factor(time),
        "scatter_sunspot_factor": digital.scatter_sunspot_factor(epoch.r12),
        "scatter_month_factor": digital.scatter_month_factor(epoch.month),
    }
    return frame(
        path_hour_id=point.path_hour_id,
        point_id=point.point_id,
        local_time_h=time,
        **factors,
        scatter_probability_pct=100 * np.prod(list(factors.values()), axis=0),
    )


@step
def digital_signals(
    digital_windows: pd.DataFrame,
    mode_windows: pd.DataFrame,
    scatter_occurrence: pd.DataFrame,
    long_path_signals: pd.DataFrame,
    requests: pd.DataFrame,
    path_hours: pd.DataFrame,
    paths: pd.DataFrame,
) -> pd.DataFrame:
    request, mode = Rows(requests), Rows(mode_windows)
    request = request.where(asks(request, digital_windows))
    its = np.searchsorted(request.prediction_id, mode.prediction_id)
    ratio_db, power = request.join(digital_windows).amplitude_ratio_db, mode.receiver_power_dbw

    def total(levels_dbw: Floats, owner: Ints, kept: Bools) -> Floats:
        """The power sum for each request, null where it keeps no level."""
        owner, sums = owner[kept], np.full(len(request), np.nan)
        starts = run_starts(owner)
        sums[owner[starts]] = power_sum(levels_dbw[kept], starts)
        return sums

    in_window = total(power, its, mode.holds("arrival", IN_WINDOW))
    late = total(power, its, mode.holds("arrival", LATE))
    # Step 9: only scatter within A of the dominant mode interferes.
    dominant, floor = mode.below_dominant_db == 0, np.full(len(request), np.nan)
    floor[its[dominant]] = power[dominant] - ratio_db[its[dominant]]
    edges = np.column_stack([mode.time_scatter_dbw, mode.frequency_scatter_dbw]).ravel()
    owner = np.repeat(its, 2)
    scattered = total(edges, owner, edges > floor[owner])

    distance = request.join(path_hours).join(paths).distance_km
    far, point = distance > BLEND_TO_KM, Rows(scatter_occurrence)
    likeliest = pd.Series(point.scatter_probability_pct).groupby(point.path_hour_id).max()
    return frame(
        prediction_id=request.prediction_id,
        window_power_dbw=_with_long_path(in_window, request, distance, long_path_signals),
        multimode_sir_db=in_window - (late + ratio_db),
        scatter_sir_db=in_window - (scattered + ratio_db),
        scatter_probability_pct=likeliest.reindex(request.path_hour_id).to_numpy(),
        delay_spread_ms=np.where(far, digital.long_path_delay_spread(distance), np.nan),
    )


def _with_long_path(
    of_modes_dbw: Floats, request: Rows, distance: Floats, long_path_signals: pd.DataFrame
) -> Floats:
    """Step 4: the blend of §5.4 from 7,000 km, and the composite signal beyond 9,000 km."""
    power, long = of_modes_dbw.copy(), distance > BLEND_FROM_KM
    composite = request.where(long).join(long_path_signals)
    power[long] = receiver_power(
        composite.el_dbuv_m, composite.rx_gain_dbi, request.frequency_mhz[long]
    )
    between = long & (distance <= BLEND_TO_KM)
    power[between] = blend(distance[between], of_modes_dbw[between], power[between])
    return power
