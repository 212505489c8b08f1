-- P.533 §3.5.1 and §5.2.1: the fewest hops by each layer, judged at the mid-point.
with layers as (
    select
        run_id, path_hour_id, distance_km, e_hop_limit_km,
        f2_mirror_height(m3000f2) as mirror_height_km,  -- Equation (2)
        layer_ratio(fof2_mhz, foe_mhz) as x,
        b_factor(m3000f2, x) as b,  -- Equation (6)
        least(dmax(b, x), dmax_cap_km) as dmax_km  -- Equation (5)
    from midpoints
    join path_hours using (run_id, path_hour_id)
    join paths using (run_id, path_id)
    join method_choices using (run_id)
)

select
    run_id, path_hour_id, mirror_height_km, dmax_km,
    case
        when distance_km >= 4000 then null
        when e_hop_limit_km is null then floor(distance_km / longest_hop(110)) + 1
        else ceil(distance_km / e_hop_limit_km)
    end as lowest_e_hops,
    -- An F2 hop leaves above 3°, and is shorter than dmax.
    floor(distance_km / least(longest_hop(mirror_height_km), dmax_km)) + 1 as lowest_f2_hops,
    case when distance_km > dmax_km then 5 when distance_km > 2000 then 3 else 1 end
        as control_point_count  -- Table 1d
from layers
