"""F.2263 §5.3: an adaptive link uses its best frequency."""

import numpy as np

from skywave.transforms.engine.step import step
from skywave.transforms.many import Many
from skywave.transforms.rows import Columns, Rows, columns


@step
def best_frequencies(
    circuit_reliability: Rows, point_to_point_circuits: Rows, snr: Rows, operational_mufs: Rows
) -> Columns:
    listed = Many.of(circuit_reliability, point_to_point_circuits, "circuit_id")
    row = circuit_reliability.where(listed.any)
    row = row.sorted(row.path_hour_id, row.grade_id)
    frequencies = Many.runs(row, row.path_hour_id, row.grade_id)
    snr_db = row.join(snr).snr_db
    hpf_mhz = row.find(operational_mufs, "path_hour_id", "circuit_id").hpf_mhz

    # Of those that can work, each merit in turn keeps the best.
    best = (row.frequency_mhz <= hpf_mhz) & ~np.isnan(snr_db)
    for merit in (row.bcr_pct, snr_db, -row.frequency_mhz):
        best &= merit == frequencies.repeat(frequencies.largest(np.where(best, merit, -np.inf)))
    chosen_mhz = frequencies.largest(row.frequency_mhz * best)
    return columns(
        path_hour_id=frequencies.parents.path_hour_id,
        circuit_id=frequencies.parents.circuit_id,
        grade_id=frequencies.parents.grade_id,
        frequency_mhz=np.where(chosen_mhz > 0, chosen_mhz, np.nan),
        best_bcr_pct=frequencies.largest(row.bcr_pct * best),
    )


@step
def adaptive_service_reliability(best_frequencies: Rows) -> Columns:
    row = best_frequencies.sorted(best_frequencies.grade_id)
    hours = Many.runs(row, row.grade_id)
    return columns(
        circuit_id=hours.parents.circuit_id,
        grade_id=hours.parents.grade_id,
        epoch_hour_count=hours.count,
        mean_best_bcr_pct=hours.total(row.best_bcr_pct.astype(np.float64)) / hours.count,
    )
