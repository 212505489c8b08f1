select
    lfmf_method,
    circuit, year, month, r12, hour_utc, frequency_khz,
    area, role, tx_lat, tx_lon, rx_lat, rx_lon, distance_km, reflecting_layer,
    sunset_utc, sunrise_utc, reference_time_utc, reference_field_strength_dbuv_m,
    lt_db, field_strength_dbuv_m, field_strength10_dbuv_m, field_strength1_dbuv_m,
    midday_field_strength_dbuv_m, out_of_range, cautions, stand_ins,
    lfmf_prediction_id, lfmf_night_id, lfmf_circuit_id, epoch_id
from lfmf_requests
join lfmf_nights using (lfmf_night_id)
join lfmf_circuits using (lfmf_circuit_id)
join lfmf_paths using (lfmf_circuit_id)
join epochs using (epoch_id)
cross join lfmf_methods
left join lfmf_sun using (lfmf_night_id)
left join lfmf_rays using (lfmf_night_id)
left join lfmf_references using (lfmf_night_id)
left join lfmf_midday using (lfmf_night_id)
left join lfmf_cautions using (lfmf_night_id)
left join lfmf_signals using (lfmf_prediction_id, lfmf_night_id)
