-- What each interferer alone does to a requirement, at the points and hours that noise leaves it.
with served as (
    select
        run_id,
        interferer_id,
        epoch_id,
        circuit_id,
        prediction_id,
        minutes,
        sir_margin_db,
        bcr_pct::double - ocr_pct as lost_pct,
        ocr_pct < service_time_pct as harmed
    from overall_reliability
    join situations using (run_id, situation_id)
    join requirements using (run_id, service_id)
    where interferer_id is not null and bcr_pct >= service_time_pct
),

pairs as (
    select
        run_id,
        interferer_id,
        epoch_id,
        count(distinct circuit_id) as served_count,
        count(distinct circuit_id) filter (harmed) as harmed_count,
        min(sir_margin_db) as worst_margin_db,
        arg_min(prediction_id, (sir_margin_db, prediction_id)) as prediction_id,
        fsum(minutes * lost_pct) as lost_sum,
        sum(minutes) as served_minutes
    from served
    group by run_id, interferer_id, epoch_id
),

numbers as (
    select run_id, requirement_id, requirement from requirements
)

select
    run_id,
    interferer_id,
    epoch_id,
    wanted_requirement,
    interfering_requirement,
    prediction_id,
    interfering_prediction_id,
    coalesce(served_count, 0) as served_points,
    coalesce(harmed_count, 0) as harmed_points,
    100 * harmed_count / served_count as harmed_points_pct,
    worst_margin_db,
    coalesce(lost_sum / 100, 0) as lost_point_minutes,
    lost_sum / served_minutes as reliability_lost_pct
from requirement_pairs
join numbers as wanted (run_id, wanted_requirement_id, wanted_requirement)
    using (run_id, wanted_requirement_id)
join numbers as interfering (run_id, interfering_requirement_id, interfering_requirement)
    using (run_id, interfering_requirement_id)
left join pairs using (run_id, interferer_id, epoch_id)
left join interfering_signals using (run_id, prediction_id, interferer_id)
