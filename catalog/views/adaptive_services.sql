select
    circuit, grade, distance_km, required_snr_db, epoch_hour_count, mean_best_bcr_pct,
    circuit_id, grade_id
from adaptive_service_reliability
join circuits using (circuit_id)
join grades using (grade_id, circuit_id)
join paths using (path_id)
