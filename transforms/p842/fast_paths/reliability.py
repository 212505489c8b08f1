"""P.842 §3 and §4: the reliability of each frequency, and of all a circuit's together."""

import numpy as np

from skywave.transforms.engine.step import step
from skywave.transforms.many import Many
from skywave.transforms.overrides import overridden
from skywave.transforms.p842 import reliability
from skywave.transforms.rows import Columns, Rows, columns


def _request(row: Rows) -> Columns:
    return columns(
        prediction_id=row.prediction_id,
        path_hour_id=row.path_hour_id,
        circuit_id=row.circuit_id,
        frequency_mhz=row.frequency_mhz,
    )


@step
def snr(signals: Rows, noise: Rows, bandwidths: Rows, own_fading: Rows) -> Columns:
    receivers = bandwidths.having(db_hz=10 * np.log10(bandwidths.bandwidth_hz.astype(np.float64)))
    row = signals.having(noise, signals.join(receivers))
    median = reliability.signal_to_noise(row.receiver_power_dbw, row.fa_total_db, row.db_hz)
    rise = overridden(reliability.UPPER_FADING_DB, signals, own_fading, "own_du_hour_db")
    fall = overridden(reliability.LOWER_FADING_DB, signals, own_fading, "own_dl_hour_db")
    # Less noise means more S/N.
    upper = reliability.decile_deviation(row.du_signal_db, rise, row.dl_total_db)
    lower = reliability.decile_deviation(row.dl_signal_db, fall, row.du_total_db)
    return _request(row) | columns(
        snr_db=median, snr_upper_decile_db=upper, snr_lower_decile_db=lower, snr90_db=median - lower
    )


@step
def circuit_reliability(snr: Rows, grades: Rows) -> Columns:
    its_grades = Many.of(snr, grades, "circuit_id")
    row, grade = its_grades.parent, its_grades.rows
    bcr = reliability.circuit_reliability(
        row.snr_db - grade.required_snr_db, row.snr_upper_decile_db, row.snr_lower_decile_db
    )
    return _request(row) | columns(grade_id=grade.grade_id, bcr_pct=bcr)


@step
def reception_reliability(circuit_reliability: Rows) -> Columns:
    row = circuit_reliability.sorted(circuit_reliability.path_hour_id, circuit_reliability.grade_id)
    frequencies = Many.runs(row, row.path_hour_id, row.grade_id)
    all_fail = frequencies.product(1 - row.bcr_pct.astype(np.float64) / 100)
    return columns(
        path_hour_id=frequencies.parents.path_hour_id,
        circuit_id=frequencies.parents.circuit_id,
        grade_id=frequencies.parents.grade_id,
        frequency_count=frequencies.count,
        brr_pct=100 * (1 - all_fail),
    )
