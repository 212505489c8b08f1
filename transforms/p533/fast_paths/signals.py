"""P.533 §5 and §6: field strength and receiver power."""

import numpy as np

from skywave.schemas.methods import Method
from skywave.transforms.antennas.installed import Installed
from skywave.transforms.arrays import Floats, from_db, to_db
from skywave.transforms.engine.step import step
from skywave.transforms.many import Many
from skywave.transforms.overrides import overridden
from skywave.transforms.p533 import long_path
from skywave.transforms.p533.fast_paths._joins import long_path_band
from skywave.transforms.p533.field_strength import by_distance, mode_field_strength, receiver_power
from skywave.transforms.p842.fading import fading_deviations
from skywave.transforms.rows import Columns, Rows, columns, grid


@step
def mode_signals(
    mode_losses: Rows,
    requests: Rows,
    modes: Rows,
    path_hours: Rows,
    paths: Rows,
    transmitters: Rows,
    tx_antennas: Rows,
    rx_antennas: Rows,
    antennas: Rows,
) -> Columns:
    requests = requests.having(
        f_mhz=requests.frequency_mhz.astype(np.float32),
        power_dbkw=to_db(requests.join(transmitters).power_kw.astype(np.float32)),
    )
    request, mode = mode_losses.join(requests), mode_losses.join(modes)
    path = requests.join(path_hours).join(paths)
    tx, rx = (Installed(requests, own, antennas) for own in (tx_antennas, rx_antennas))
    tx_gain = tx.gain_dbi(request, path.tx_bearing_deg, mode.elevation_deg)
    return columns(
        prediction_id=mode_losses.prediction_id,
        mode_id=mode_losses.mode_id,
        tx_gain_dbi=tx_gain,
        rx_gain_dbi=rx.gain_dbi(request, path.rx_bearing_deg, mode.elevation_deg),
        field_strength_dbuv_m=mode_field_strength(
            request.power_dbkw, tx_gain, request.f_mhz, mode_losses.lb_db
        ),
    )


@step
def long_path_signals(
    requests: Rows,
    path_hours: Rows,
    paths: Rows,
    long_paths: Rows,
    reference_frequencies: Rows,
    transmitters: Rows,
    tx_antennas: Rows,
    rx_antennas: Rows,
    antennas: Rows,
    elevation_limits: Rows,
    method: Method,
) -> Columns:
    hours = path_hours.where(path_hours.join(paths).distance_km >= method.long_path_from_km)
    hours = hours.having(
        long_path_band(hours, reference_frequencies), hours.join(long_paths), hours.join(paths)
    )
    asked = Many.of(hours, requests, "path_hour_id")
    request, hour = asked.rows, asked.parent

    limit = request.join(elevation_limits).min_elevation_deg
    tx, rx = (Installed(request, own, antennas) for own in (tx_antennas, rx_antennas))
    tx_gain = tx.low_angle_gain_dbi(hour.tx_bearing_deg, limit)
    frequency = request.frequency_mhz.astype(np.float32)
    in_band = long_path.band_field_strength(
        hour.e0_dbuv_m, frequency, hour.fm_mhz, hour.fl_mhz, hour.gyro300_mhz
    )
    return columns(
        prediction_id=request.prediction_id,
        tx_gain_dbi=tx_gain,
        rx_gain_dbi=rx.low_angle_gain_dbi(hour.rx_bearing_deg, limit),
        el_dbuv_m=long_path.field_strength(
            in_band,
            method.long_path_constant_db,
            to_db(request.join(transmitters).power_kw.astype(np.float32)),
            tx_gain,
            hour.focusing_gain_db,
            hour.ly_db,
        ),
    )


@step
def signals(
    requests: Rows,
    mode_signals: Rows,
    long_path_signals: Rows,
    path_hours: Rows,
    paths: Rows,
    path_mufs: Rows,
    fading_deciles: Rows,
    own_fading: Rows,
) -> Columns:
    its_modes = Many.of(requests, mode_signals, "prediction_id")
    composite = Many.of(requests, long_path_signals, "prediction_id")
    mode, frequency = its_modes.rows, requests.frequency_mhz.astype(np.float32)
    hour = requests.join(path_hours.having(path_hours.join(paths), path_mufs))

    es = received = power_sum(mode.field_strength_dbuv_m, its_modes)
    if mode.rx_gain_dbi.any():
        # Equation (38), with the terms of (37) that all modes share taken out of the sum.
        received = power_sum(mode.field_strength_dbuv_m + mode.rx_gain_dbi, its_modes)
    el, long_gain = map(composite.only, (composite.rows.el_dbuv_m, composite.rows.rx_gain_dbi))
    axes = ("high_latitude", "up_to_muf_ratio")
    limits, upper, lower = (
        grid(fading_deciles, *axes, value=name)
        for name in (axes[1], "du_signal_db", "dl_signal_db")
    )
    muf_ratio = requests.frequency_mhz / hour.basic_muf_mhz
    du, dl = fading_deviations(limits, upper, lower, muf_ratio, hour.peak_geomagnetic_lat_deg)
    return columns(
        prediction_id=requests.prediction_id,
        path_hour_id=requests.path_hour_id,
        circuit_id=requests.circuit_id,
        frequency_mhz=requests.frequency_mhz,
        es_dbuv_m=es,
        field_strength_dbuv_m=by_distance(hour.distance_km, es, el),
        receiver_power_dbw=by_distance(
            hour.distance_km,
            receiver_power(received, 0, frequency),
            receiver_power(el, long_gain, frequency),
        ),
        du_signal_db=overridden(du, requests, own_fading, "own_du_signal_db"),
        dl_signal_db=overridden(dl, requests, own_fading, "own_dl_signal_db"),
    )


def power_sum(levels_db: Floats, modes: Many) -> Floats:
    """Equations (27) and (38). The strongest is taken out, since a level may be below any float."""
    strongest = modes.largest(levels_db)
    # A share below −200 dB adds nothing, and would be a slow subnormal number.
    shares = from_db(np.clip(levels_db - modes.repeat(strongest), -200, 0))
    return strongest + to_db(modes.total(shares))
