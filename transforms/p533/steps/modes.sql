-- P.533 §5.1 and §5.2.1: the ray of each of three E modes and six F2 modes.

-- Table 1c: the F2 layer's mirror is set where foF2 is lowest.
with f2_mirrors as (
    select
        run_id, path_hour_id,
        f2_mirror_height(arg_min(m3000f2, fof2_mhz)) as f2_height_km  -- Equation (2)
    from ionosphere
    join points using (run_id, point_id)
    where point in ('M', 'T+d0/2', 'R-d0/2')
    group by run_id, path_hour_id
),

orders as (
    select run_id, path_hour_id, 'E' as layer, lowest_e_hops + more as hops
    from lowest_modes
    cross join range(3) as higher(more)
    where lowest_e_hops is not null
    union all
    select run_id, path_hour_id, 'F2', lowest_f2_hops + more
    from lowest_modes
    cross join range(6) as higher(more)
),

rays as (
    select
        run_id, path_hour_id, layer, hops,
        distance_km / hops as hop_km,
        case layer when 'E' then 110 else f2_height_km end as mirror_height_km,
        elevation(hop_km, mirror_height_km) as elevation_deg  -- Equation (13)
    from orders
    join f2_mirrors using (run_id, path_hour_id)
    join path_hours using (run_id, path_hour_id)
    join paths using (run_id, path_id)
)

select
    run_id, path_hour_id, layer, hops, hop_km, mirror_height_km, elevation_deg,
    incidence(elevation_deg, 110) as incidence110_deg,  -- Equation (12)
    slant_range(hops, hop_km, elevation_deg) as slant_range_km  -- Equation (19)
from rays
