select
    circuit, year, month, r12, hour_utc, frequency_mhz, time_pct,
    field_exceeded_dbuv_m, power_exceeded_dbw, snr_exceeded_db, prediction_id
from snr_percentiles
join requests using (prediction_id)
join circuits using (circuit_id)
join path_hours using (path_hour_id, path_id)
join epochs using (epoch_id)
left join signal_percentiles using (prediction_id, time_pct)
