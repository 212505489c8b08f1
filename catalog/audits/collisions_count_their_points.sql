-- Every pair has its served and harmed points, worst margin and loss, as its points' results give
-- them.
with points as (
    select
        run_id, interferer_id, epoch_id, circuit_id,
        min(ocr_pct) < min(service_time_pct) as harmed,
        min(sir_margin_db) as margin_db,
        sum(minutes) as served_minutes,
        sum(minutes * (bcr_pct::double - ocr_pct) / 100) as lost_minutes
    from overall_reliability
    join situations using (run_id, situation_id)
    join requirements using (run_id, service_id)
    where bcr_pct >= service_time_pct and interferer_id is not null
    group by all
),

pairs as (
    select
        run_id, interferer_id, epoch_id,
        count(*) as expected_served,
        count_if(harmed) as expected_harmed,
        min(margin_db) as expected_margin_db,
        sum(lost_minutes) as expected_minutes,
        100 * expected_minutes / sum(served_minutes) as expected_lost_pct
    from points
    group by run_id, interferer_id, epoch_id
)

select run_id, interferer_id, epoch_id, served_points, expected_served, harmed_points, expected_harmed
from requirement_pairs
left join pair_compatibility using (run_id, interferer_id, epoch_id)
left join pairs using (run_id, interferer_id, epoch_id)
where served_points is distinct from coalesce(expected_served, 0)
    or harmed_points != coalesce(expected_harmed, 0)
    or worst_margin_db is distinct from expected_margin_db
    or abs(harmed_points_pct * served_points / 100 - harmed_points) > 0.05
    or abs(lost_point_minutes - expected_minutes) > 0.005
    or abs(reliability_lost_pct - expected_lost_pct) > 0.005
