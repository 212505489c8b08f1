-- When: averages_hours
-- The window keeps the share of the averaged power that it has of the hour's own.
with window_powers as (
    select
        run_id, prediction_id,
        wide_blend(
            distance_km, in_window_dbw, receiver_power(el_dbuv_m, rx_gain_dbi, wanted.frequency_mhz)
        ) - own_hour_power_dbw + receiver_power_dbw as window_power_dbw
    from wanted
    join own_hour_signals using (run_id, prediction_id)
    join signals using (run_id, prediction_id)
    left join totals using (run_id, prediction_id)
    left join long_path_signals using (run_id, prediction_id)
)
