-- P.1240 Annex 1 §1 to §5: each layer's basic MUF, and the highest of them.

-- §3.1: one hop is judged at the mid-point. §3.2: more are judged at the other two points, at dmax.
with f2_points as (
    select
        run_id, path_hour_id, dmax_km, fof2_mhz, gyro300_mhz,
        case hops when 1 then distance_km else dmax_km end as hop_km,
        b_factor(m3000f2, layer_ratio(fof2_mhz, foe_mhz)) as b
    from p1240_points
    join path_hours using (run_id, path_hour_id)
    join paths using (run_id, path_id)
    where hops = 1 or point != 'M'
),

f2_layer as (
    select
        run_id, path_hour_id,
        min(f2_basic_muf(hop_km, dmax_km, fof2_mhz, b, gyro300_mhz)) as f2_muf_mhz  -- §3
    from f2_points
    group by run_id, path_hour_id
),

layers as (
    select
        run_id, path_hour_id, f2_muf_mhz,
        f1_m_factor(distance_km, r12) as f1_factor,  -- §4
        f1_factor * fof1_mhz as f1_muf_mhz,
        e_m_factor(distance_km) as e_factor,  -- §5
        e_factor * foe_mhz as e_muf_mhz
    from p1240_points
    join f2_layer using (run_id, path_hour_id)
    join path_hours using (run_id, path_hour_id)
    join paths using (run_id, path_id)
    join epochs using (run_id, epoch_id)
    where point = 'M'
)

select
    run_id, path_hour_id, e_factor, e_muf_mhz, f1_factor, f1_muf_mhz, f2_muf_mhz,
    greatest(e_muf_mhz, f1_muf_mhz, f2_muf_mhz) as p1240_basic_muf_mhz,  -- §1
    case p1240_basic_muf_mhz when e_muf_mhz then 'E' when f1_muf_mhz then 'F1' else 'F2' end
        as muf_layer
from layers
