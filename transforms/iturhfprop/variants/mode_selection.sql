-- When: r12_cap_throughout, f2_heights
with layers as materialized (
    select
        run_id, path_hour_id, point, fof2_mhz, foe_mhz,
        fof2_mhz / foe_mhz as x,
        base_height(m3000f2, x, program_r12(r12, r12_cap_throughout)) as h_km
    from ionosphere
    join points using (run_id, point_id)
    join path_hours using (run_id, path_hour_id)
    join epochs using (run_id, epoch_id)
    join method_choices using (run_id)
),

-- G of equation (14) lacks its term in the first power of xr.
height_terms as (
    select ordinary_height_terms.* replace (
        case when f2_heights and xr <= 3.7 then g - 90.47 * xr else g end as g
    )
    from ordinary_height_terms
    join method_choices using (run_id)
)
