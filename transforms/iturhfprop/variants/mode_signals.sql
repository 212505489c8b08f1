-- When: antenna_lookup
with rays as (
    select run_id, prediction_id, mode_id as ray, elevation_deg
    from mode_losses
    join modes using (run_id, mode_id)
),

-- An antenna that is no table keeps the gain that is read from this table.
gains as (
    select
        run_id, prediction_id, mode_id,
        coalesce(looked_up_tx_dbi, tx_gain_dbi) as tx_gain_dbi,
        coalesce(looked_up_rx_dbi, rx_gain_dbi) as rx_gain_dbi
    from mode_signals
    left join (select *, ray as mode_id from looked_up_gains('rays'))
        using (run_id, prediction_id, mode_id)
)
