-- When: sun_by_formula
-- Each hour has its own Sun. It is never an hour early here.
with positions as materialized (
    select
        run_id, epoch_id, hour_utc,
        utc_time(hour_utc, minute_past_hour) as utc_h,
        case when sun_by_formula then program_day(month, utc_h) end as y,
        coalesce(program_declination(y), declination_deg) as own_declination_deg,
        coalesce(program_equation_of_time(y), equation_of_time_min) as own_equation_min
    from epochs
    join mid_month_sun using (month)
    join method_choices using (run_id)
    cross join range(24) as hours(hour_utc)
)

select
    run_id, path_id, epoch_id, point_id, hour_utc,
    solar_zenith(lat, own_declination_deg, hour_angle(utc_h, lon, own_equation_min))
        as solar_zenith_deg
from days
join positions using (run_id, epoch_id)
