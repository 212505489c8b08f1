-- At each hour that can be served, the plan's frequency with the highest BCR, or else the lowest.
with choices as (
    select
        run_id,
        path_hour_id,
        circuit_id,
        grade_id,
        arg_min(frequency_mhz, (-bcr_pct, frequency_mhz)) as planned_frequency_mhz,
        max(bcr_pct) as planned_bcr_pct
    from circuit_reliability
    join plan_targets using (run_id, circuit_id)
    join path_hours using (run_id, path_hour_id)
    join planned_frequencies using (run_id, circuit_id, epoch_id, grade_id, frequency_mhz)
    where bcr_pct >= wanted_reliability_pct
    group by run_id, path_hour_id, circuit_id, grade_id
)

select
    run_id,
    path_hour_id,
    circuit_id,
    grade_id,
    best_bcr_pct >= wanted_reliability_pct as hour_served,
    planned_frequency_mhz,
    planned_bcr_pct
from best_frequencies
join plan_targets using (run_id, circuit_id)
left join choices using (run_id, path_hour_id, circuit_id, grade_id)
