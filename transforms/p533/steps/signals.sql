-- P.533 §5.2.2, §5.4 and §6: the signal, with its fading from P.842 Table 2.
with mode_levels as (
    select
        run_id, prediction_id, field_strength_dbuv_m,
        receiver_power(field_strength_dbuv_m, rx_gain_dbi, frequency_mhz)
            as mode_power_dbw,  -- Equation (37)
        max(field_strength_dbuv_m) over (partition by run_id, prediction_id) as strongest_dbuv_m,
        max(mode_power_dbw) over (partition by run_id, prediction_id) as strongest_dbw
    from mode_signals
    join requests using (run_id, prediction_id)
),

mode_sums as (
    select
        run_id, prediction_id,
        power_sum(field_strength_dbuv_m, strongest_dbuv_m) as es_dbuv_m,  -- Equation (27)
        power_sum(mode_power_dbw, strongest_dbw) as modes_power_dbw  -- Equation (38)
    from mode_levels
    group by run_id, prediction_id
),

-- Equation (36) blends the two models from 7,000 to 9,000 km.
levels as (
    select
        run_id, prediction_id, es_dbuv_m,
        receiver_power(el_dbuv_m, rx_gain_dbi, frequency_mhz) as long_path_power_dbw,  -- (37)
        by_distance(distance_km, es_dbuv_m, el_dbuv_m) as field_strength_dbuv_m,
        by_distance(distance_km, modes_power_dbw, long_path_power_dbw) as receiver_power_dbw
    from requests
    join path_hours using (run_id, path_hour_id)
    join paths using (run_id, path_id)
    left join mode_sums using (run_id, prediction_id)
    left join long_path_signals using (run_id, prediction_id)
),

fading_entries as materialized (
    select
        run_id, prediction_id,
        peak_geomagnetic_lat_deg >= 60 as high_latitude,
        least(frequency_mhz / basic_muf_mhz, 5) as muf_ratio
    from requests
    join path_mufs using (run_id, path_hour_id)
    join path_hours using (run_id, path_hour_id)
    join paths using (run_id, path_id)
),

-- P.842 Table 2: the first row whose ratio is at or above f over the basic MUF.
fading as (
    select
        run_id, prediction_id,
        arg_min(du_signal_db, up_to_muf_ratio) as du_signal_db,
        arg_min(dl_signal_db, up_to_muf_ratio) as dl_signal_db
    from fading_entries
    join fading_deciles using (high_latitude)
    where up_to_muf_ratio >= muf_ratio
    group by run_id, prediction_id
)

select
    run_id, prediction_id, path_hour_id, circuit_id, frequency_mhz, es_dbuv_m,
    field_strength_dbuv_m, receiver_power_dbw,
    coalesce(own_du_signal_db, du_signal_db) as du_signal_db,  -- §8: the study may give its own.
    coalesce(own_dl_signal_db, dl_signal_db) as dl_signal_db
from requests
join levels using (run_id, prediction_id)
join fading using (run_id, prediction_id)
left join own_fading using (run_id, circuit_id)
