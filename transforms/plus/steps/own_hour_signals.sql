-- When: averages_hours
-- The signal of each hour by itself: the power sum of its modes, blended with the long-path model.
with mode_levels as (
    select
        run_id, prediction_id, field_strength_dbuv_m,
        receiver_power(field_strength_dbuv_m, rx_gain_dbi, frequency_mhz)
            as mode_power_dbw,  -- P.533 (37)
        max(field_strength_dbuv_m) over (partition by run_id, prediction_id) as strongest_dbuv_m,
        max(mode_power_dbw) over (partition by run_id, prediction_id) as strongest_dbw
    from mode_signals
    join requests using (run_id, prediction_id)
),

mode_sums as (
    select
        run_id, prediction_id,
        power_sum(field_strength_dbuv_m, strongest_dbuv_m) as es_dbuv_m,  -- P.533 (27)
        power_sum(mode_power_dbw, strongest_dbw) as modes_power_dbw  -- P.533 (38)
    from mode_levels
    group by run_id, prediction_id
)

select
    run_id, prediction_id,
    wide_blend(distance_km, es_dbuv_m, el_dbuv_m) as own_hour_dbuv_m,
    wide_blend(distance_km, modes_power_dbw, receiver_power(el_dbuv_m, rx_gain_dbi, frequency_mhz))
        as own_hour_power_dbw
from requests
join path_hours using (run_id, path_hour_id)
join paths using (run_id, path_id)
left join mode_sums using (run_id, prediction_id)
left join long_path_signals using (run_id, prediction_id)
