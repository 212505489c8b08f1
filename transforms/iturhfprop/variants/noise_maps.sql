-- When: hour_early, noise_by_time_zone
-- By time zones, a block's value holds at its start, and not at its centre.
with times as materialized (
    select
        run_id, path_hour_id, path_id, month,
        program_clock(utc_time(hour_utc, minute_past_hour), hour_early) as clock_h,
        case
            when noise_by_time_zone then wrap(clock_h + program_time_zone(rx_lon), 24)
            else local_mean_time(clock_h, rx_lon)
        end as local_time_h,
        wrap(local_time_h - case when noise_by_time_zone then 0 else 2 end, 24) / 4 as blocks_passed,
        floor(blocks_passed) % 6 as time_block,
        blocks_passed - floor(blocks_passed) as next_block_weight
    from path_hours
    join path_ends using (run_id, path_id)
    join epochs using (run_id, epoch_id)
    join method_choices using (run_id)
)
