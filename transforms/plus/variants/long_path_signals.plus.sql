-- When: separate_long_path_losses
-- In place of equation (28), the loss below fL and the loss above fM are separate terms.
select
    run_id, prediction_id, tx_gain_dbi, rx_gain_dbi,
    91.4 - 20 * log10(slant_range_km) + to_db(power_kw) + tx_gain_dbi + focusing_gain_db
        - 31.3 * lower_term / own_term
        - 20 * log10(1 + (frequency_mhz / (0.58 * fm_mhz)) ** 6.5) as el_dbuv_m
from bands
left join gains using (run_id, prediction_id)
join transmitters using (run_id, circuit_id)
