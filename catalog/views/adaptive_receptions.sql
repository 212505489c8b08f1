select
    circuit, year, month, r12, hour_utc, grade,
    frequency_mhz, best_bcr_pct, brr_pct,
    circuit_id, path_hour_id, grade_id
from best_frequencies
join reception_reliability using (path_hour_id, circuit_id, grade_id)
join circuits using (circuit_id)
join grades using (grade_id, circuit_id)
join path_hours using (path_hour_id, path_id)
join epochs using (epoch_id)
