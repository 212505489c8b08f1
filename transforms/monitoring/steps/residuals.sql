-- The prediction for each measurement is read from this table.
select
    run_id, circuit_id, year, month, hour_utc, frequency_mhz, predicted_dbuv_m, basic_muf_mhz,
    measured_dbuv_m - predicted_dbuv_m as residual_db
from measurements
left join residuals using (run_id, circuit_id, year, month, hour_utc, frequency_mhz)
