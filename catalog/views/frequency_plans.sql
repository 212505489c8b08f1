select
    circuit, year, month, r12, hour_utc, grade, wanted_reliability_pct,
    hour_served, planned_frequency_mhz, planned_bcr_pct,
    frequency_mhz as best_frequency_mhz, best_bcr_pct,
    circuit_id, path_hour_id, grade_id
from planned_hours
join best_frequencies using (path_hour_id, circuit_id, grade_id)
join plan_targets using (circuit_id)
join circuits using (circuit_id)
join grades using (grade_id, circuit_id)
join path_hours using (path_hour_id, path_id)
join epochs using (epoch_id)
