select
    circuit, year, month, r12, hour_utc, frequency_mhz, layer, hops,
    basic_muf_mhz, support_probability_pct,
    screening_height_km, screening_mhz, counted, left_out_because,
    mirror_height_km, elevation_deg, slant_range_km,
    lbf_db, li_db, lm_db, lg_db, lh_db, lz_db, lb_db,
    tx_gain_dbi, rx_gain_dbi, field_strength_dbuv_m,
    prediction_id, mode_id
from mode_selection
join requests using (prediction_id)
join circuits using (circuit_id)
join path_hours using (path_hour_id, path_id)
join epochs using (epoch_id)
join modes using (mode_id, path_hour_id)
join mode_mufs using (mode_id)
join fixed_losses using (mode_id)
left join mode_losses using (prediction_id, mode_id)
left join mode_signals using (prediction_id, mode_id)
