-- P.533 §3.3, §3.5 and §3.6: each mode's basic MUF, with its deciles.
with layers as (
    select
        run_id, path_hour_id, point, fof2_mhz, foe_mhz, gyro300_mhz,
        layer_ratio(fof2_mhz, foe_mhz) as x,
        b_factor(m3000f2, x) as b,  -- Equation (6)
        dmax(b, x) as own_dmax_km,  -- Equation (5)
        least(own_dmax_km, dmax_cap_km) as capped_dmax_km
    from ionosphere
    join points using (run_id, point_id)
    join magnetic_field using (run_id, point_id)
    join method_choices using (run_id)
),

-- §3.3. Table 1a: foE at the mid-point, or beyond 2,000 km the lower of those near the ends.
e_modes as (
    select run_id, mode_id, min(foe_mhz) / cosd(incidence110_deg) as basic_muf_mhz  -- Equation (1)
    from modes
    join lowest_modes using (run_id, path_hour_id)
    join layers using (run_id, path_hour_id)
    where layer = 'E' and (control_point_count = 1 or point in ('T+1000', 'R-1000'))
    group by run_id, mode_id, incidence110_deg
),

-- §3.5.1.1 and §3.5.2.1: up to dmax, at the mid-point.
near_f2_modes as (
    select
        run_id, mode_id,
        f2_basic_muf(hop_km, dmax_km, fof2_mhz, b, gyro300_mhz) as basic_muf_mhz  -- Equation (3)
    from modes
    join lowest_modes using (run_id, path_hour_id)
    join layers using (run_id, path_hour_id)
    where layer = 'F2' and control_point_count < 5 and point = 'M'
),

-- §3.5.1.2 and §3.5.2.2: beyond dmax, at the points half a hop from each end.
far_f2_points as (
    select
        run_id, mode_id,
        hop_km * hops / lowest_f2_hops as d0_km,
        f2_basic_muf(capped_dmax_km, capped_dmax_km, fof2_mhz, b, gyro300_mhz) as lowest_muf_mhz,
        f2_basic_muf(hop_km, own_dmax_km, fof2_mhz, b, gyro300_mhz)
            / f2_basic_muf(d0_km, own_dmax_km, fof2_mhz, b, gyro300_mhz)
            as order_ratio  -- Equation (8)
    from modes
    join lowest_modes using (run_id, path_hour_id)
    join layers using (run_id, path_hour_id)
    where layer = 'F2' and point in ('T+d0/2', 'R-d0/2')
),

far_f2_modes as (
    select run_id, mode_id, min(lowest_muf_mhz) * min(order_ratio) as basic_muf_mhz  -- Equation (7)
    from far_f2_points
    group by run_id, mode_id
)

select
    run_id, mode_id, basic_muf_mhz,
    basic_muf_mhz * case layer when 'E' then 0.95 else lower_decile_ratio end as muf90_mhz,  -- §3.6
    basic_muf_mhz * case layer when 'E' then 1.05 else upper_decile_ratio end as muf10_mhz  -- §3.6
from (from e_modes union all from near_f2_modes union all from far_f2_modes)
join modes using (run_id, mode_id)
join muf_variability using (run_id, path_hour_id)
