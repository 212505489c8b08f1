-- A frequency plan has the wanted BCR at exactly the hours when some listed frequency has.
select run_id, path_hour_id, circuit_id, grade_id, hour_served, planned_bcr_pct, best_bcr_pct
from planned_hours
join best_frequencies using (run_id, path_hour_id, circuit_id, grade_id)
join plan_targets using (run_id, circuit_id)
where hour_served != (frequency_mhz is not null and best_bcr_pct >= wanted_reliability_pct)
    or hour_served != coalesce(planned_bcr_pct >= wanted_reliability_pct, false)
