-- When: antenna_lookup
with rays as (
    select run_id, prediction_id, ray, greatest(ray, min_elevation_deg) as elevation_deg
    from bands
    join elevation_limits using (run_id, circuit_id)
    cross join range(9) as whole_degrees(ray)
),

-- An antenna that is no table keeps the gain that is read from this table.
gains as (
    select
        run_id, prediction_id,
        coalesce(max(looked_up_tx_dbi), max(tx_gain_dbi)) as tx_gain_dbi,
        coalesce(max(looked_up_rx_dbi), max(rx_gain_dbi)) as rx_gain_dbi
    from long_path_signals
    left join looked_up_gains('rays') using (run_id, prediction_id)
    group by run_id, prediction_id
)
