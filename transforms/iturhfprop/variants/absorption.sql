-- When: hour_early, r12_cap_throughout, night_foe, sun_by_formula
with places as (
    select run_id, path_hour_id, point_id, epoch_id, hour_utc, lat, lon
    from used_points
    join path_hours using (run_id, path_hour_id)
    join points using (run_id, point_id)
),

sun as (
    from program_sun('places')
)
