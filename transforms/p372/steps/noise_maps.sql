-- P.372: atmospheric noise at 1 MHz at the receiver, in the time blocks on either side of the hour.

-- A block's value holds at its centre, which is at 4k + 2 hours of local time.
with times as materialized (
    select
        run_id, path_hour_id, path_id, month,
        local_mean_time(utc_time(hour_utc, minute_past_hour), rx_lon) as local_time_h,
        wrap(local_time_h - 2, 24) / 4 as blocks_passed,
        floor(blocks_passed) % 6 as time_block,
        blocks_passed - floor(blocks_passed) as next_block_weight
    from path_hours
    join path_ends using (run_id, path_id)
    join epochs using (run_id, epoch_id)
    join method_choices using (run_id)
),

-- The maps are double series, in sin((m + 1) λ/2) and sin((j + 1) θ). The last m is a constant.
places as materialized (
    select
        run_id, path_id, month,
        radians(rx_lat + 90) as theta,
        [sind((m + 1) * wrap(rx_lon, 360) / 2) for m in range(15)] || [1] as along,
        [sin((j + 1) * theta) for j in range(29)] as across
    from (select distinct run_id, path_id, month from times)
    join path_ends using (run_id, path_id)
),

map_rows as (
    select
        month, time_block, longitude_term,
        list(coefficient order by latitude_term) as coefficients
    from noise_map_coefficients
    group by month, time_block, longitude_term
),

-- Each map adds its series to a straight line from pole to pole.
map_terms as (
    select
        run_id, path_id, month, time_block,
        along[longitude_term + 1] * list_dot_product(coefficients, across) as term
    from places
    join map_rows using (month)
    union all
    select run_id, path_id, month, time_block, coefficient * theta ** power
    from places
    join noise_map_trends using (month)
),

blocks as (
    select run_id, path_id, month, time_block, sum(term) as block_fa_db
    from map_terms
    group by run_id, path_id, month, time_block
)

select
    run_id, path_hour_id, local_time_h, time_block, next_block_weight,
    this_block.block_fa_db as fa_1mhz_db,
    next_block.block_fa_db as next_fa_1mhz_db
from times
join blocks as this_block using (run_id, path_id, month, time_block)
join (select * replace ((time_block + 5) % 6 as time_block) from blocks) as next_block
    using (run_id, path_id, month, time_block)
