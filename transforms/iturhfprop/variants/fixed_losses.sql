-- When: lh_by_time_zone
-- Local time goes by whole time zones, and a time on the day before is taken for midnight.
with time_blocks as (
    select
        run_id, path_hour_id,
        program_clock(utc_time(hour_utc, minute_past_hour), hour_early) + program_time_zone(mid_lon)
            as zone_time_h,
        case
            when lh_by_time_zone then 1 + 3 * floor(wrap(greatest(zone_time_h, 0) - 1, 24) / 3)
            else ordinary_time_blocks.from_local_hour
        end as from_local_hour
    from ordinary_time_blocks
    join path_hours using (run_id, path_hour_id)
    join paths using (run_id, path_id)
    join method_choices using (run_id)
)
