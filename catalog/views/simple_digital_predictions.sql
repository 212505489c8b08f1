select
    circuit, year, month, r12, hour_utc, frequency_mhz, grade, bcr_pct,
    time_spread_ms, time_reliability_pct, frequency_spread_hz, frequency_reliability_pct,
    simple_digital_bcr_pct,
    prediction_id, grade_id
from simple_digital_reliability
join circuit_reliability using (prediction_id, grade_id)
join circuits using (circuit_id)
join grades using (grade_id, circuit_id)
join path_hours using (path_hour_id, path_id)
join epochs using (epoch_id)
