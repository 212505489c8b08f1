-- P.842 Table 3, steps 13 and 14. For a modem, the BCR of step 13 is the digital one (§9).

-- A schedule's requirements have results of their own.
with shared_channels as materialized (
    select run_id, situation_id
    from situations
    join services using (run_id, service_id)
    where interferer_id is null and service_kind != 'requirement'
),

limits as (
    select run_id, prediction_id, grade_id, digital_reliability_pct as limit_pct, true as of_modem
    from digital_reliability
    union all
    select run_id, prediction_id, grade_id, simple_digital_bcr_pct, true
    from simple_digital_reliability
    union all
    select run_id, prediction_id, grade_id, icr_pct, false
    from overall_reliability
    join shared_channels using (run_id, situation_id)
),

lowest as (
    select
        run_id, prediction_id, grade_id,
        min(limit_pct) filter (of_modem) as modem_bcr_pct,
        min(limit_pct) as lowest_pct
    from limits
    group by run_id, prediction_id, grade_id
),

-- A frequency that no interferer shares keeps its BCR.
limited_grades as (
    select distinct run_id, grade_id from lowest
)

select
    run_id, prediction_id, grade_id, path_hour_id, circuit_id, frequency_mhz, modem_bcr_pct,
    least(bcr_pct, lowest_pct) as effective_reliability_pct
from circuit_reliability
join limited_grades using (run_id, grade_id)
left join lowest using (run_id, prediction_id, grade_id)
