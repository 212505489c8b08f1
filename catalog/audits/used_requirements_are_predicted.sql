-- A requirement has results just if it is used, and then at all its points in each of its hours. It
-- has a reason just if it is set aside.
with points as (
    select run_id, service_id, count(*) as expected_count from service_points group by all
),

hours as (
    select run_id, service_id, epoch_id, hour_utc, sum(minutes) as expected_minutes
    from situations
    where interferer_id is null
    group by all
)

select run_id, requirement, status, epoch_id, hour_utc, point_count, expected_count
from requirements
left join points using (run_id, service_id)
left join hours using (run_id, service_id)
left join requirement_compatibility using (run_id, service_id, epoch_id, hour_utc)
where (status = 'used') != (point_count is not null)
    or (status = 'set aside') != (reason is not null)
    or point_count != expected_count
    or minutes != expected_minutes
