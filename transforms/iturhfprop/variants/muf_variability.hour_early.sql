-- When: hour_early
with entries as (
    select ordinary_entries.* replace (program_clock(local_time_h, hour_early) as local_time_h)
    from ordinary_entries
    join method_choices using (run_id)
)
