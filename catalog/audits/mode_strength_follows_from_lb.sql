-- A mode's field strength follows from the power, the antenna's gain and Lb (P.533 equation 17).
with offered as (
    select run_id, prediction_id, 136.6 + 10 * log10(power_kw) + 20 * log10(frequency_mhz) as base_db
    from requests
    join transmitters using (run_id, circuit_id)
),

strengths as (
    select
        run_id, prediction_id, mode_id, field_strength_dbuv_m,
        base_db + tx_gain_dbi - lb_db as expected_dbuv_m
    from mode_signals
    full join mode_losses using (run_id, prediction_id, mode_id)
    join offered using (run_id, prediction_id)
)

select run_id, prediction_id, mode_id, field_strength_dbuv_m, expected_dbuv_m
from strengths
where coalesce(abs(field_strength_dbuv_m - expected_dbuv_m) > 0.005, true)
