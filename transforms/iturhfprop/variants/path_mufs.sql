-- When: muf_at_hop_length
with blended_points as materialized (
    select
        run_id, path_hour_id, fof2_mhz, gyro300_mhz,
        distance_km / hops as d0_km,
        layer_ratio(fof2_mhz, foe_mhz) as x,
        b_factor(m3000f2, x) as b,  -- Equation (6)
        least(dmax(b, x), dmax_cap_km) as capped_dmax_km  -- Equation (5)
    from ionosphere
    join points using (run_id, point_id)
    join magnetic_field using (run_id, point_id)
    join paths using (run_id, path_id)
    join method_choices using (run_id)
    where muf_at_hop_length and point in ('T+d0/2', 'R-d0/2')
        and distance_km > 7000 and distance_km < 9000
),

blended_paths as (
    select
        run_id, path_hour_id,
        min(f2_basic_muf(d0_km, capped_dmax_km, fof2_mhz, b, gyro300_mhz)) as blended_muf_mhz
    from blended_points
    group by run_id, path_hour_id
),

-- From 7,000 to 9,000 km the path's basic MUF is worked again, with each point's own dmax.
by_modes as (
    select ordinary_by_modes.* replace (coalesce(blended_muf_mhz, modes_muf_mhz) as modes_muf_mhz)
    from ordinary_by_modes
    left join blended_paths using (run_id, path_hour_id)
)
