"""P.533 §5 and §6: field strength and receiver power."""

import numpy as np
import pandas as pd

from skywave.schemas.methods import Method
from skywave.transforms.antennas.installed import Installed
from skywave.transforms.arrays import to_db
from skywave.transforms.engine.step import step
from skywave.transforms.p533 import long_path
from skywave.transforms.p533.field_strength import (
    BLEND_FROM_KM,
    BLEND_TO_KM,
    blend,
    mode_field_strength,
    power_sum,
    receiver_power,
)
from skywave.transforms.p533.steps._conditions import long_path_band
from skywave.transforms.p842.fading import fading_row
from skywave.transforms.rows import Rows, frame, grid, run_starts, spans, spread


@step
def mode_signals(
    mode_losses: pd.DataFrame,
    requests: pd.DataFrame,
    modes: pd.DataFrame,
    path_hours: pd.DataFrame,
    paths: pd.DataFrame,
    transmitters: pd.DataFrame,
    tx_antennas: pd.DataFrame,
    rx_antennas: pd.DataFrame,
    antennas: pd.DataFrame,
) -> pd.DataFrame:
    loss, request = Rows(mode_losses), Rows(requests)
    its, elevation = loss.join(requests).positions, loss.join(modes).elevation_deg
    path = request.join(path_hours).join(paths)
    tx_gain = Installed(request, tx_antennas, antennas).gain_dbi(
        its, path.tx_bearing_deg, elevation
    )
    rx_gain = Installed(request, rx_antennas, antennas).gain_dbi(
        its, path.rx_bearing_deg, elevation
    )
    return frame(
        prediction_id=loss.prediction_id,
        mode_id=loss.mode_id,
        tx_gain_dbi=tx_gain,
        rx_gain_dbi=rx_gain,
        field_strength_dbuv_m=mode_field_strength(
            to_db(request.join(transmitters).power_kw.astype(np.float32)).take(its),
            tx_gain,
            request.frequency_mhz.astype(np.float32).take(its),
            loss.lb_db,
        ),
    )


@step
def long_path_signals(
    requests: pd.DataFrame,
    path_hours: pd.DataFrame,
    paths: pd.DataFrame,
    long_paths: pd.DataFrame,
    reference_frequencies: pd.DataFrame,
    transmitters: pd.DataFrame,
    tx_antennas: pd.DataFrame,
    rx_antennas: pd.DataFrame,
    antennas: pd.DataFrame,
    elevation_limits: pd.DataFrame,
    method: Method,
) -> pd.DataFrame:
    hour = Rows(path_hours)
    hour = hour.where(hour.join(paths).distance_km >= method.long_path_from_km)
    first, counts = spans(requests, path_hour_id=hour.path_hour_id)
    owner, position = spread(counts, first)
    request, path = Rows(requests, position), hour.join(long_paths).take(owner)
    transmitter, band = (
        request.join(transmitters),
        long_path_band(reference_frequencies, hour).take(owner),
    )
    ends, limit = hour.join(paths).take(owner), request.join(elevation_limits).min_elevation_deg
    tx_gain = Installed(request, tx_antennas, antennas).low_angle_gain_dbi(
        ends.tx_bearing_deg, limit
    )
    rx_gain = Installed(request, rx_antennas, antennas).low_angle_gain_dbi(
        ends.rx_bearing_deg, limit
    )
    in_band = long_path.band_field_strength(
        path.e0_dbuv_m,
        request.frequency_mhz.astype(np.float32),
        band.fm_mhz,
        band.fl_mhz,
        band.gyro300_mhz,
    )
    return frame(
        prediction_id=request.prediction_id,
        tx_gain_dbi=tx_gain,
        rx_gain_dbi=rx_gain,
        el_dbuv_m=long_path.field_strength(
            in_band,
            method.long_path_constant_db,
            to_db(transmitter.power_kw.astype(np.float32)),
            tx_gain,
            path.focusing_gain_db,
            path.ly_db,
        ),
    )


@step
def signals(
    requests: pd.DataFrame,
    mode_signals: pd.DataFrame,
    long_path_signals: pd.DataFrame,
    path_hours: pd.DataFrame,
    paths: pd.DataFrame,
    path_mufs: pd.DataFrame,
    fading_deciles: pd.DataFrame,
) -> pd.DataFrame:
    request, mode, composite = Rows(requests), Rows(mode_signals), Rows(long_path_signals)
    frequency = request.frequency_mhz.astype(np.float32)
    es, mode_power, el, long_power = np.full((4, len(request)), np.nan, np.float32)

    starts = run_starts(mode.prediction_id)
    its = mode.take(starts).join(requests).positions
    es[its] = power_sum(mode.field_strength_dbuv_m, starts)
    # Equation (38), with the terms of (37) that all modes share taken out of the sum.
    received = power_sum(mode.field_strength_dbuv_m + mode.rx_gain_dbi, starts)
    mode_power[its] = receiver_power(received, 0, frequency[its])

    its = composite.join(requests).positions
    el[its] = composite.el_dbuv_m
    long_power[its] = receiver_power(composite.el_dbuv_m, composite.rx_gain_dbi, frequency[its])

    path = request.join(path_hours).join(paths)
    distance = path.distance_km
    far, between = distance > BLEND_TO_KM, (distance > BLEND_FROM_KM) & (distance <= BLEND_TO_KM)
    field, power = np.where(far, el, es), np.where(far, long_power, mode_power)
    field[between] = blend(distance[between], es[between], el[between])
    power[between] = blend(distance[between], mode_power[between], long_power[between])

    limits = grid(fading_deciles, "high_latitude", "up_to_muf_ratio", value="up_to_muf_ratio")[0]
    muf_ratio = request.frequency_mhz / request.join(path_mufs).basic_muf_mhz
    fading = Rows(fading_deciles, fading_row(limits, muf_ratio, path.peak_geomagnetic_lat_deg))
    return frame(
        prediction_id=request.prediction_id,
        path_hour_id=request.path_hour_id,
        circuit_id=request.circuit_id,
        frequency_mhz=request.frequency_mhz,
        es_dbuv_m=es,
        field_strength_dbuv_m=field,
        receiver_power_dbw=power,
        du_signal_db=fading.du_signal_db,
        dl_signal_db=fading.dl_signal_db,
    )
