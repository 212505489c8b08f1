-- A pair's minutes in the month are those that the two slots share, day by day, in the hours that
-- were predicted for the wanted one.
with days as (
    select
        run_id, epoch_id, make_date(year, month, 1) as first,
        first + unnest(range(-1, day(last_day(first))))::integer as day
    from epochs
    where year is not null
),

clocks as (
    select
        run_id, requirement_id, weekdays, first_day::date as first_day, last_day::date as last_day,
        start_utc[1:2]::integer * 60 + start_utc[3:4]::integer as start_min,
        stop_utc[1:2]::integer * 60 + stop_utc[3:4]::integer as stop_min
    from requirements
    where status = 'used'
),

-- Each slot cut at the whole hours, which count from the start of the month.
pieces as (
    select
        run_id, epoch_id, requirement_id, day(last_day(first)) * 24 as hours_in_month,
        (day - first) * 1440 + start_min as begins,
        (day - first) * 1440 + stop_min + if(stop_min <= start_min, 1440, 0) as ends,
        unnest(range(floor(begins / 60)::integer, ceil(ends / 60)::integer)) as hour
    from clocks
    join days using (run_id)
    where day between first_day and last_day and contains(weekdays, (dayofweek(day) + 1)::varchar)
),

predicted as (
    select distinct run_id, requirement_id, epoch_id, hour_utc
    from situations
    join requirements using (run_id, service_id)
),

on_air as (
    select
        run_id, epoch_id, requirement_id, hour,
        greatest(begins, hour * 60) as begins, least(ends, hour * 60 + 60) as ends
    from (select *, hour % 24 as hour_utc from pieces where hour >= 0 and hour < hours_in_month)
    semi join predicted using (run_id, requirement_id, epoch_id, hour_utc)
)

select
    run_id, interferer_id, epoch_id, monthly_overlap_minutes,
    sum(greatest(least(a.ends, b.ends) - greatest(a.begins, b.begins), 0)) filter (b.ends is not null)
        as expected_minutes
from requirement_pairs
left join on_air as a (run_id, epoch_id, wanted_requirement_id)
    using (run_id, epoch_id, wanted_requirement_id)
left join on_air as b (run_id, epoch_id, interfering_requirement_id)
    using (run_id, epoch_id, interfering_requirement_id, hour)
group by run_id, interferer_id, epoch_id, monthly_overlap_minutes
having expected_minutes is distinct from monthly_overlap_minutes
