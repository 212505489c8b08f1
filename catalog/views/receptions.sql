select
    circuit, year, month, r12, hour_utc, grade, area, role, rx_lat, rx_lon,
    required_snr_db, frequency_count, brr_pct,
    circuit_id, path_hour_id, grade_id,
    digital_brr_pct, orr_pct, effective_reception_pct, effective_best_mhz, effective_best_pct
from reception_reliability
join circuits using (circuit_id)
join grades using (grade_id, circuit_id)
join path_ends using (path_id)
join path_hours using (path_hour_id, path_id)
join epochs using (epoch_id)
left join overall_reception_reliability using (path_hour_id, circuit_id, grade_id)
left join effective_receptions using (path_hour_id, circuit_id, grade_id)
