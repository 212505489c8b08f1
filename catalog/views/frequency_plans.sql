select
    circuit, year, month, r12, hour_utc, grade, wanted_reliability_pct,
    hour_served, planned_frequency_mhz, planned_bcr_pct,
    frequency_mhz as best_frequency_mhz, best_bcr_pct, hpf_mhz,
    coalesce(effective_reliability_pct, planned_bcr_pct) as planned_reliability_pct,
    case
        when hour_served then null
        when frequency_mhz is null then 'no listed frequency can work'
        when planned_frequency_mhz is not null and hours_reached is null
            then 'short of the aim, and outside the plan'
        else 'short of the aim'
    end as shortfall,
    circuit_id, path_hour_id, grade_id
from planned_hours
join best_frequencies using (path_hour_id, circuit_id, grade_id)
join operational_mufs using (path_hour_id, circuit_id)
join plan_targets using (circuit_id)
join circuits using (circuit_id)
join grades using (grade_id, circuit_id)
join path_hours using (path_hour_id, path_id)
join epochs using (epoch_id)
left join (
    select epoch_id, grade_id, frequency_mhz as planned_frequency_mhz, hours_reached
    from planned_frequencies
) using (epoch_id, grade_id, planned_frequency_mhz)
left join (
    select path_hour_id, grade_id, frequency_mhz as planned_frequency_mhz, effective_reliability_pct
    from effective_reliability
) using (path_hour_id, grade_id, planned_frequency_mhz)
