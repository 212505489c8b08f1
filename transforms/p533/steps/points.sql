-- P.533 Table 1, §5.2.2 and §5.3: every point of a path that any hour uses.
with orders as (
    select distinct run_id, path_id, distance_km, lowest_f2_hops, control_point_count
    from lowest_modes
    join path_hours using (run_id, path_hour_id)
    join paths using (run_id, path_id)
),

-- Table 1. d0 is the hop of the lowest F2 mode.
table_1 as (
    select distinct
        run_id, path_id, point,
        case when points_needed = 5 then lowest_f2_hops else 0 end as hops,
        0 as ordinal,
        case point
            when 'M' then distance_km / 2
            when 'T+1000' then 1000
            when 'R-1000' then distance_km - 1000
            when 'T+d0/2' then distance_km / lowest_f2_hops / 2
            when 'R-d0/2' then distance_km - distance_km / lowest_f2_hops / 2
        end as from_tx_km
    from orders
    join (
        values ('M', 1), ('T+1000', 3), ('R-1000', 3), ('T+d0/2', 5), ('R-d0/2', 5)
    ) as kinds(point, points_needed) on points_needed <= control_point_count
),

-- §5.3: half a hop from each end.
half_hops as (
    select
        run_id, path_id, 'long-path control' as point, fm_hops as hops, ordinal,
        case ordinal
            when 0 then distance_km / fm_hops / 2
            else distance_km - distance_km / fm_hops / 2
        end as from_tx_km
    from long_paths
    join paths using (run_id, path_id)
    cross join range(2) as ends(ordinal)
),

-- The rays whose crossings of 90 km are needed: those of the six F2 modes, and that behind fL.
rays as (
    select distinct
        run_id, path_id, distance_km, 'penetration' as point, lowest_f2_hops + more as hops
    from orders
    join method_choices using (run_id)
    cross join range(6) as higher(more)
    where absorption_at_penetration_points
    union all
    select run_id, path_id, distance_km, 'long-path penetration', fl_hops
    from long_paths
    join paths using (run_id, path_id)
),

crossings as (
    select
        run_id, path_id, point, hops, ordinal,
        crossing_km(distance_km / hops, ordinal, 300) as from_tx_km
    from (select *, unnest(range(2 * hops)) as ordinal from rays)
),

placed as (
    select
        run_id, path_id, point, hops, ordinal, from_tx_km,
        lat_reached(tx_lat, tx_bearing_deg, from_tx_km) as lat,
        lon_reached(tx_lat, tx_lon, tx_bearing_deg, from_tx_km) as lon
    from (from table_1 union all from half_hops union all from crossings)
    join path_ends using (run_id, path_id)
    join paths using (run_id, path_id)
)

select
    run_id, path_id, point, hops, ordinal, from_tx_km, lat, lon,
    geomagnetic_latitude(lat, lon) as geomagnetic_lat_deg
from placed
