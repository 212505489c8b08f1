-- The frequency to use at each hour, whether or not it reaches the wanted reliability.

-- It is the best of the plan's frequencies, by the rule of `best_frequencies`.
with choices as (
    select
        run_id, path_hour_id, circuit_id, grade_id,
        arg_min(frequency_mhz, (-bcr_pct, -snr_db, frequency_mhz)) as plans_best_mhz,
        max(bcr_pct) as plans_best_pct
    from circuit_reliability
    join path_hours using (run_id, path_hour_id)
    join planned_frequencies using (run_id, circuit_id, epoch_id, grade_id, frequency_mhz)
    join snr using (run_id, prediction_id, path_hour_id, circuit_id, frequency_mhz)
    join operational_mufs using (run_id, path_hour_id, circuit_id)
    where frequency_mhz <= hpf_mhz and snr_db is not null
    group by run_id, path_hour_id, circuit_id, grade_id
),

-- Where none of them has any chance and another frequency has, the best listed one stands in.
hours as (
    select
        run_id, path_hour_id, circuit_id, grade_id, wanted_reliability_pct,
        plans_best_pct > 0 or plans_best_pct = best_bcr_pct as from_plan,
        case when from_plan then plans_best_mhz else frequency_mhz end as planned_frequency_mhz,
        case
            when from_plan then plans_best_pct
            when frequency_mhz is not null then best_bcr_pct
        end as planned_bcr_pct
    from best_frequencies
    join plan_targets using (run_id, circuit_id)
    left join choices using (run_id, path_hour_id, circuit_id, grade_id)
)

select
    run_id, path_hour_id, circuit_id, grade_id,
    coalesce(planned_bcr_pct >= wanted_reliability_pct, false) as hour_served,
    planned_frequency_mhz,
    planned_bcr_pct
from hours
