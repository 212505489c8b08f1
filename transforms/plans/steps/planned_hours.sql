-- The frequency to use at each hour, whether or not it reaches the wanted reliability.

-- A frequency can work up to the HPF. It is judged with any modem and interferers that it has.
with candidates as (
    select
        run_id, path_hour_id, circuit_id, grade_id, frequency_mhz, bcr_pct, snr_db,
        coalesce(effective_reliability_pct, bcr_pct) as reliability_pct,
        hours_reached is not null as in_plan
    from circuit_reliability
    join plan_targets using (run_id, circuit_id)
    join path_hours using (run_id, path_hour_id)
    join snr using (run_id, prediction_id, path_hour_id, circuit_id, frequency_mhz)
    join operational_mufs using (run_id, path_hour_id, circuit_id)
    left join planned_frequencies using (run_id, circuit_id, epoch_id, grade_id, frequency_mhz)
    left join effective_reliability
        using (run_id, prediction_id, grade_id, path_hour_id, circuit_id, frequency_mhz)
    where frequency_mhz <= hpf_mhz and snr_db is not null
),

-- The best of the plan's frequencies. Where none of them has any chance, another stands in.
choices as (
    select
        run_id, path_hour_id, circuit_id, grade_id, reliability_pct,
        frequency_mhz as planned_frequency_mhz,
        bcr_pct as planned_bcr_pct
    from candidates
    qualify row_number() over (
        partition by run_id, path_hour_id, grade_id
        order by reliability_pct = 0, not in_plan, reliability_pct desc, snr_db desc, frequency_mhz
    ) = 1
)

select
    run_id, path_hour_id, circuit_id, grade_id,
    coalesce(reliability_pct >= wanted_reliability_pct, false) as hour_served,
    planned_frequency_mhz,
    planned_bcr_pct
from best_frequencies
join plan_targets using (run_id, circuit_id)
left join choices using (run_id, path_hour_id, circuit_id, grade_id)
