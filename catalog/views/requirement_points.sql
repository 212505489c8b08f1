select
    requirement, test_point, year, month, r12, hour_utc, channel_khz, zone, rx_lat, rx_lon,
    minutes, field_strength_dbuv_m, bcr_pct, cc_pct, ocr_pct,
    prediction_id, service_id
from requirement_reliability
join requirements using (service_id)
join epochs using (epoch_id)
join signals using (prediction_id, circuit_id)
join circuit_test_points using (circuit_id)
join circuits using (circuit_id)
join path_ends using (path_id)
