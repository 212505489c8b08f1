-- When: rop_simplified
with mid_places as (
    select run_id, path_hour_id, epoch_id, hour_utc, mid_lat as lat, mid_lon as lon
    from path_hours
    join paths using (run_id, path_id)
),

-- The times are compared as plain numbers, so a day that spans 00 UTC is all night.
daylight as (
    select
        run_id, path_hour_id,
        coalesce(sunrise_h < clock_h and clock_h < sunset_h, false) as between_sunrise_and_sunset
    from program_sun('mid_places')
),

-- The row for low power always serves.
entries as materialized (
    select ordinary_entries.* replace (
        high_power and not rop_simplified as high_power,
        case when rop_simplified then between_sunrise_and_sunset else daytime end as daytime
    )
    from ordinary_entries
    join daylight using (run_id, path_hour_id)
    join method_choices using (run_id)
)
