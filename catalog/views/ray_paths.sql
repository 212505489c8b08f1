select
    circuit, year, month, r12, hour_utc, frequency_mhz, layer, hops,
    ray_height_km, ray_elevation_deg, ray_length_km, delay_ms, field_strength_dbuv_m,
    prediction_id, mode_id
from mode_delays
join mode_signals using (prediction_id, mode_id)
join requests using (prediction_id)
join circuits using (circuit_id)
join path_hours using (path_hour_id, path_id)
join epochs using (epoch_id)
join modes using (mode_id, path_hour_id)
