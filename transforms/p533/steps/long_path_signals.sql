-- P.533 §5.3. The antennas' largest gains from 0° to 8° are read from this table.
with bands as (
    select
        run_id, prediction_id, circuit_id, frequency_mhz, fm_mhz, slant_range_km, e0_dbuv_m,
        focusing_gain_db, ly_db,
        (fm_mhz + gyro300_mhz) ** 2 as upper_term,
        (fl_mhz + gyro300_mhz) ** 2 as lower_term,
        (frequency_mhz + gyro300_mhz) ** 2 as own_term
    from requests
    join path_hours using (run_id, path_hour_id)
    join long_paths using (run_id, path_id)
    join reference_frequencies using (run_id, path_id, epoch_id, hour_utc)
),

gains as (
    select run_id, prediction_id, tx_gain_dbi, rx_gain_dbi from long_path_signals
)

select
    run_id, prediction_id, tx_gain_dbi, rx_gain_dbi,
    e0_dbuv_m * (
        1 - upper_term / (upper_term + lower_term) * (lower_term / own_term + own_term / upper_term)
    ) + long_path_constant_db + to_db(power_kw) + tx_gain_dbi + focusing_gain_db - bands.ly_db
        as el_dbuv_m  -- Equation (28)
from bands
left join gains using (run_id, prediction_id)
join transmitters using (run_id, circuit_id)
join method_choices using (run_id)
