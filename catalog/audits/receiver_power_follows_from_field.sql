-- The receiver power follows from each field strength and the receiving antenna's gain, summed
-- and blended as the field strengths are (P.533 equations 37 and 38).
with by_modes as (
    select
        run_id, prediction_id,
        sum(exp((field_strength_dbuv_m + rx_gain_dbi) * (ln(10) / 10))) as total
    from mode_signals
    group by run_id, prediction_id
),

levels as (
    select
        run_id, prediction_id, frequency_mhz, receiver_power_dbw, field_strength_dbuv_m,
        (distance_km - 7000) / 2000 as weight,
        10 * log10(greatest(coalesce(total, 0), 1e-300)) as modes_db,
        el_dbuv_m + rx_gain_dbi as long_path_db
    from signals
    join path_hours using (run_id, path_hour_id)
    join paths using (run_id, path_id)
    left join by_modes using (run_id, prediction_id)
    left join long_path_signals using (run_id, prediction_id)
),

powers as (
    select
        run_id, prediction_id, receiver_power_dbw, field_strength_dbuv_m,
        case
            when weight <= 0 then modes_db
            when weight > 1 then long_path_db
            else 100 * log10(
                (1 - weight) * pow(10, modes_db / 100) + weight * pow(10, long_path_db / 100)
            )
        end - 20 * log10(frequency_mhz) - 107.2 as expected_dbw
    from levels
)

select run_id, prediction_id, receiver_power_dbw, expected_dbw
from powers
-- Far below any use, the sum of the modes is too small to hold.
where abs(greatest(receiver_power_dbw, -2500) - greatest(expected_dbw, -2500)) > 0.005
    or (receiver_power_dbw is null) != (field_strength_dbuv_m is null)
