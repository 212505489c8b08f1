-- When: antenna_lookup
-- From 7,000 km, equation (37) is applied to the blended field, with the long path's gain.
with levels as (
    select ordinary_levels.* replace (
        case
            when antenna_lookup and rx_gain_dbi is not null
                then receiver_power(field_strength_dbuv_m, rx_gain_dbi, frequency_mhz)
            else receiver_power_dbw
        end as receiver_power_dbw
    )
    from ordinary_levels
    join requests using (run_id, prediction_id)
    join method_choices using (run_id)
    left join long_path_signals using (run_id, prediction_id)
)
