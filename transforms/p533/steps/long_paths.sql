-- P.533 §5.3: the composite mode's equal hops, mirrored at 300 km.
with hops_needed as (
    select
        run_id, path_id, distance_km, ly_db,
        ceil(distance_km / 4000) as fewest_hops,
        -- Later editions add a hop where these would leave too low.
        case
            when elevation(distance_km / fewest_hops, 300) < fm_hop_min_elevation_deg
                then fewest_hops + 1
            else fewest_hops
        end as fm_hops,
        ceil(distance_km / fl_hop_limit_km) as fl_hops
    from paths
    join method_choices using (run_id)
    where distance_km >= long_path_from_km
)

select
    run_id, path_id, fm_hops, fl_hops,
    elevation(distance_km / fm_hops, 300) as elevation_deg,  -- Equation (13)
    slant_range(fm_hops, distance_km / fm_hops, elevation_deg) as slant_range_km,  -- (19)
    incidence(elevation(distance_km / fl_hops, 300), 90) as incidence90_deg,  -- (12)
    139.6 - 20 * log10(slant_range_km) as e0_dbuv_m,  -- Equation (29)
    least(to_db(
        distance_km / (earth_radius_km() * greatest(abs(sin(distance_km / earth_radius_km())), 1e-9))
    ), 15) as focusing_gain_db,  -- Equation (30)
    ly_db
from hops_needed
