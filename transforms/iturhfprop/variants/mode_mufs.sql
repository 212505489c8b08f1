-- When: muf_at_hop_length
-- The lowest mode's MUF is that of its real hop, with the mid-point's dmax.
with far_f2_points as (
    select
        run_id, mode_id,
        hop_km * hops / lowest_f2_hops as d0_km,
        case
            when muf_at_hop_length then f2_basic_muf(d0_km, dmax_km, fof2_mhz, b, gyro300_mhz)
            else f2_basic_muf(capped_dmax_km, capped_dmax_km, fof2_mhz, b, gyro300_mhz)
        end as lowest_muf_mhz,
        f2_basic_muf(hop_km, own_dmax_km, fof2_mhz, b, gyro300_mhz)
            / f2_basic_muf(d0_km, own_dmax_km, fof2_mhz, b, gyro300_mhz)
            as order_ratio  -- Equation (8)
    from modes
    join lowest_modes using (run_id, path_hour_id)
    join layers using (run_id, path_hour_id)
    join method_choices using (run_id)
    where layer = 'F2' and point in ('T+d0/2', 'R-d0/2')
)
