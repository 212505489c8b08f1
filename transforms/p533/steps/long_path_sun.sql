-- P.533 §5.3: the Sun wherever the ray behind fL crosses 90 km, through the whole day.
with days as materialized (
    select run_id, path_id, epoch_id, point_id, lat, lon
    from (select distinct run_id, path_id, epoch_id from path_hours)
    join points using (run_id, path_id)
    where point = 'long-path penetration'
)

select
    run_id, path_id, epoch_id, point_id, hour_utc,
    solar_zenith(
        lat, declination_deg,
        hour_angle(utc_time(hour_utc, minute_past_hour), lon, equation_of_time_min)
    ) as solar_zenith_deg
from days
join epochs using (run_id, epoch_id)
join mid_month_sun using (month)
join method_choices using (run_id)
cross join range(24) as hours(hour_utc)
