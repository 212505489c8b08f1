-- P.533 §10.2.2: each mode's delay, along the ray path of §5.1 and P.1240 Annex 2.
with rays as materialized (
    select run_id, prediction_id, mode_id, path_hour_id, frequency_mhz, layer, hops, hop_km
    from requests
    join timed_circuits using (run_id, circuit_id)
    join mode_selection using (run_id, prediction_id)
    join modes using (run_id, path_hour_id, mode_id)
    where counted
),

-- §5.1, at the points of Table 1c.
height_terms as (
    select
        run_id, prediction_id, mode_id, hop_km,
        fof2_mhz::double / foe_mhz as x,
        base_height(m3000f2, x, r12) as h_km,
        frequency_mhz / fof2_mhz as xr,
        skip_factor(xr) as g
    from rays
    join ionosphere using (run_id, path_hour_id)
    join points using (run_id, point_id)
    join path_hours using (run_id, path_hour_id)
    join epochs using (run_id, epoch_id)
    where layer = 'F2' and point in ('M', 'T+d0/2', 'R-d0/2')
),

f2_heights as (
    select
        run_id, prediction_id, mode_id,
        avg(ray_mirror_height(hop_km, h_km, x, xr, g)) as f2_height_km  -- Equations (14) to (16)
    from height_terms
    group by run_id, prediction_id, mode_id
),

-- E modes are mirrored at 110 km. Far above foF2, equation (14) would put an F2 mirror below that.
elevations as (
    select
        run_id, prediction_id, mode_id, hops,
        hop_km::double as hop_km,
        greatest(f2_height_km, 110) as ray_height_km,
        elevation(hop_km::double, ray_height_km) as ray_elevation_deg  -- Equation (13)
    from rays
    left join f2_heights using (run_id, prediction_id, mode_id)
)

select
    run_id, prediction_id, mode_id, ray_height_km, ray_elevation_deg,
    slant_range(hops, hop_km, ray_elevation_deg) as ray_length_km,  -- Equation (19)
    ray_length_km / 299.792458 as delay_ms  -- Equation (41)
from elevations
