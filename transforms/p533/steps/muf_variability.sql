-- P.533 §3.6: the deciles of the F2 layer's MUF, from P.1239 Tables 2 and 3.

-- They are read at the mid-point, or beyond 9,000 km at the control point with the lower fg.
with places as (
    select
        run_id, path_hour_id, epoch_id, hour_utc, mid_lat,
        case when distance_km > 9000 then points.lat else mid_lat end as lat,
        case when distance_km > 9000 then points.lon else mid_lon end as lon
    from path_hours
    join paths using (run_id, path_id)
    left join reference_frequencies using (run_id, path_id, epoch_id, hour_utc)
    left join points using (run_id, point_id)
),

entries as (
    select
        run_id, path_hour_id,
        local_season(month, lat) as season,
        case when r12 < 50 then 'below 50' when r12 <= 100 then '50 to 100' else 'above 100' end
            as r12_band,
        clamp(abs(lat), 10, 80) as table_lat,
        local_mean_time(utc_time(hour_utc, minute_past_hour), lon) as local_time_h
    from places
    join epochs using (run_id, epoch_id)
    join method_choices using (run_id)
),

-- The four cells around each entry. A block's value holds for an hour either side of its centre,
-- and then ramps to the next one's.
cells as materialized (
    select
        run_id, path_hour_id, season, r12_band,
        10 * (floor(table_lat / 10) + next_row) as abs_lat_deg,
        (floor(local_time_h / 4) + next_block) % 6 as time_block,
        clamp((wrap(local_time_h, 4) - 1) / 2, 0, 1) as ramp,
        (1 - abs(table_lat - abs_lat_deg) / 10) * (1 - abs(next_block - ramp)) as weight
    from entries
    cross join (values (0, 0), (0, 1), (1, 0), (1, 1)) as corners(next_row, next_block)
)

select
    run_id, path_hour_id,
    sum(weight * lower_decile_ratio) as lower_decile_ratio,
    sum(weight * upper_decile_ratio) as upper_decile_ratio
from cells
join muf_decile_ratios using (season, r12_band, abs_lat_deg, time_block)
group by run_id, path_hour_id
