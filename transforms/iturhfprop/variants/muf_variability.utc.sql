-- When: muf_deciles_by_utc
-- ITURHFProp holds P.1239's printed tables. They are rebuilt here from the coarser one, in whole
-- hundredths, and each mean is rounded with its halves to even. First come 10° to 80°.
with known_rows as (
    select
        season, r12_band, abs_lat_deg::integer as row_lat, time_block,
        round(100 * lower_decile_ratio) as lower_pct,
        round(100 * upper_decile_ratio) as upper_pct
    from muf_decile_ratios
),

-- 0° is the mean of winter and summer at 10°, and 90° the mean of the day at 80°.
rows_by_10 as (
    from known_rows
    union all
    select
        own.season, r12_band, 0, time_block,
        round_even(avg(other.lower_pct), 0), round_even(avg(other.upper_pct), 0)
    from known_rows as own
    join known_rows as other using (r12_band, row_lat, time_block)
    where row_lat = 10 and (own.season = 'equinox') = (other.season = 'equinox')
    group by own.season, r12_band, time_block
    union all
    select
        season, r12_band, 90, time_block,
        round_even(avg(lower_pct) over whole_day, 0), round_even(avg(upper_pct) over whole_day, 0)
    from known_rows
    where row_lat = 80
    window whole_day as (partition by season, r12_band)
),

-- 5° is the same as 10°. Each other odd row is the mean of its neighbours.
rows_by_5 as (
    select
        season, r12_band, fine_lat, time_block,
        round_even(avg(lower_pct), 0) as lower_pct, round_even(avg(upper_pct), 0) as upper_pct
    from rows_by_10
    join range(0, 91, 5) as fine_rows(fine_lat)
        on abs(row_lat - case fine_lat when 5 then 10 else fine_lat end) <= 5
    group by season, r12_band, fine_lat, time_block
),

-- The hour midway between two blocks has their mean.
printed_cells as (
    select
        season, r12_band, fine_lat, table_hour,
        round_even(avg(lower_pct), 0) as lower_pct, round_even(avg(upper_pct), 0) as upper_pct
    from rows_by_5
    join range(24) as hours(table_hour) on (table_hour - 4 * time_block + 26) % 24 <= 4
    group by season, r12_band, fine_lat, table_hour
),

-- They are entered with UTC for local time, and always with the mid-point's season.
utc_cells as materialized (
    select
        run_id, path_hour_id, r12_band,
        local_season(month, mid_lat) as season,
        program_clock(hour_utc, hour_early) as table_hour,
        5 * (floor(abs(lat) / 5) + next_row) as fine_lat,
        1 - abs(abs(lat) - fine_lat) / 5 as weight
    from places
    join entries using (run_id, path_hour_id)
    join epochs using (run_id, epoch_id)
    join method_choices using (run_id)
    cross join range(2) as two_rows(next_row)
    where muf_deciles_by_utc
),

weighted as (
    select run_id, path_hour_id, weight, lower_pct / 100 as lower_ratio, upper_pct / 100 as upper_ratio
    from utc_cells
    join printed_cells using (season, r12_band, fine_lat, table_hour)
    union all
    select run_id, path_hour_id, weight, lower_decile_ratio, upper_decile_ratio
    from cells
    join muf_decile_ratios using (season, r12_band, abs_lat_deg, time_block)
    join method_choices using (run_id)
    where not muf_deciles_by_utc
)

select
    run_id, path_hour_id,
    sum(weight * lower_ratio) as lower_decile_ratio,
    sum(weight * upper_ratio) as upper_decile_ratio
from weighted
group by run_id, path_hour_id
