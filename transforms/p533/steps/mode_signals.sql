-- P.533 §5.2.2. The antennas' gains along each ray are read from this table.
with gains as (
    select run_id, prediction_id, mode_id, tx_gain_dbi, rx_gain_dbi from mode_signals
)

select
    run_id, prediction_id, mode_id, tx_gain_dbi, rx_gain_dbi,
    136.6 + to_db(power_kw) + tx_gain_dbi + 20 * log10(frequency_mhz) - lb_db
        as field_strength_dbuv_m  -- Equation (17)
from mode_losses
left join gains using (run_id, prediction_id, mode_id)
join requests using (run_id, prediction_id)
join transmitters using (run_id, circuit_id)
