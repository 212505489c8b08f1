select
    circuit, year, month, r12, hour_utc, frequency_mhz, layer, hops,
    receiver_power_dbw, below_dominant_db, delay_ms, excess_delay_ms, arrival,
    time_scatter_dbw, frequency_scatter_dbw,
    prediction_id, mode_id
from mode_windows
join mode_delays using (prediction_id, mode_id)
join requests using (prediction_id)
join circuits using (circuit_id)
join path_hours using (path_hour_id, path_id)
join epochs using (epoch_id)
join modes using (mode_id, path_hour_id)
