-- A search chose the frequencies. Each has the number of hours at which it reaches the aim.
select run_id, circuit_id, epoch_id, grade_id, frequency_mhz, count(*) as hours_reached
from circuit_reliability
join plan_targets using (run_id, circuit_id)
join path_hours using (run_id, path_hour_id)
semi join planned_frequencies using (run_id, circuit_id, epoch_id, grade_id, frequency_mhz)
where bcr_pct >= wanted_reliability_pct
group by run_id, circuit_id, epoch_id, grade_id, frequency_mhz
