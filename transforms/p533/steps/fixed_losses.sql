-- P.533 §5.2.2: the losses that are the same at every frequency.

-- Table 2 is entered with the local time at the mid-point, in blocks of three hours from 01 h.
with time_blocks as (
    select
        run_id, path_hour_id,
        1 + 3 * least(floor(wrap(local_time_h - 1, 24) / 3), 7) as from_local_hour
    from midpoints
),

-- Each point of Table 1d has its own season, and its own band of geomagnetic latitude.
entries as materialized (
    select
        run_id, mode_id, modes.hops, from_local_hour,
        hop_km > 2500 as long_hop,
        auroral_season(month, lat) as season,
        42.5 + 5 * least(floor((abs(geomagnetic_lat_deg) - 42.5) / 5), 7)
            as from_geomagnetic_lat_deg
    from modes
    join time_blocks using (run_id, path_hour_id)
    join ionosphere using (run_id, path_hour_id)
    join points using (run_id, point_id)
    join path_hours using (run_id, path_hour_id)
    join epochs using (run_id, epoch_id)
    where in_table_1d(layer, point)
),

-- Below 42.5° the table has no row, and there is no loss.
auroral as (
    select run_id, mode_id, hops, avg(coalesce(lh_db, 0)) as lh_db
    from entries
    left join auroral_losses using (long_hop, season, from_geomagnetic_lat_deg, from_local_hour)
    group by run_id, mode_id, hops
)

select
    run_id, mode_id,
    2 * (hops - 1) as lg_db,  -- Equation (26)
    lh_db,  -- Table 2
    lz_db  -- Equation (18)
from auroral
join method_choices using (run_id)
