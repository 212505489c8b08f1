select
    circuit, year, month, r12, hour_utc, frequency_mhz, grade, required_snr_db, bcr_pct,
    window_snr_db, window_bcr_pct,
    multimode_sir_db, delay_spread_ms, multimode_reliability_pct,
    scatter_sir_db, scatter_probability_pct, scatter_reliability_pct,
    digital_reliability_pct,
    prediction_id, grade_id
from digital_reliability
join digital_signals using (prediction_id)
join circuit_reliability using (prediction_id, grade_id)
join circuits using (circuit_id)
join grades using (grade_id, circuit_id)
join path_hours using (path_hour_id, path_id)
join epochs using (epoch_id)
