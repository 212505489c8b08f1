-- P.533 §5.2.2, equations (20) and (21): the Sun, foE and ATnoon · F(χ)/F(χnoon) at each hour.

-- The crossings of 90 km by the hour's six F2 rays, or else its control points.
with used_points as materialized (
    select run_id, path_hour_id, point_id
    from lowest_modes
    join path_hours using (run_id, path_hour_id)
    join points using (run_id, path_id)
    where point = 'penetration' and hops - lowest_f2_hops between 0 and 5
    union all
    select run_id, path_hour_id, point_id
    from ionosphere
    join method_choices using (run_id)
    where not absorption_at_penetration_points
),

sun as (
    select
        run_id, path_hour_id, point_id, epoch_id, lat, r12, declination_deg,
        hour_angle(utc_time(hour_utc, minute_past_hour), lon, equation_of_time_min)
            as hour_angle_deg,
        solar_zenith(lat, declination_deg, hour_angle_deg) as solar_zenith_deg,
        hours_since_sunset(lat, declination_deg, hour_angle_deg) as since_sunset_h
    from used_points
    join path_hours using (run_id, path_hour_id)
    join points using (run_id, point_id)
    join epochs using (run_id, epoch_id)
    join mid_month_sun using (month)
    join method_choices using (run_id)
)

select
    run_id, path_hour_id, point_id, solar_zenith_deg,
    e_critical_frequency(lat, declination_deg, solar_zenith_deg, since_sunset_h, r12) as foe_mhz,
    noon_absorption_factor * diurnal_factor(least(solar_zenith_deg, 102), absorption_exponent)
        / diurnal_factor(noon_zenith_deg, absorption_exponent) as absorption_factor  -- (20), (21)
from sun
join noon_absorption using (run_id, epoch_id, point_id)
