select
    circuit, year, month, r12, hour_utc, frequency_mhz, distance_km, basic_muf_mhz, reading_count,
    measured_dbuv_m, predicted_dbuv_m, residual_db, history_months, correction_db,
    predicted_dbuv_m + correction_db as corrected_dbuv_m,
    residual_db - correction_db as corrected_residual_db,
    circuit_id, path_id
from measurements
join residuals using (circuit_id, year, month, hour_utc, frequency_mhz)
join circuits using (circuit_id)
join paths using (path_id)
join corrections using (path_id, year, month, hour_utc, frequency_mhz)
