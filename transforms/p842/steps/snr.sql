-- P.533 §7 and §8; P.842 Table 1, steps 3 to 9.
with ratios as (
    select
        run_id,
        prediction_id,
        path_hour_id,
        circuit_id,
        frequency_mhz,
        -- Equation (39). 204 is −10 log kT0.
        receiver_power_dbw - fa_total_db - 10 * log10(bandwidth_hz) + 204 as snr_db,
        -- Within the hour the signal rises 5 dB and falls 8 dB, unless the study knows better.
        coalesce(own_du_hour_db, 5)::float as du_hour_db,
        coalesce(own_dl_hour_db, 8)::float as dl_hour_db,
        -- Less noise means more S/N.
        sqrt(du_signal_db * du_signal_db + du_hour_db * du_hour_db + dl_total_db * dl_total_db)
            as snr_upper_decile_db,
        sqrt(dl_signal_db * dl_signal_db + dl_hour_db * dl_hour_db + du_total_db * du_total_db)
            as snr_lower_decile_db
    from signals
    join noise using (run_id, prediction_id)
    join bandwidths using (run_id, circuit_id)
    left join own_fading using (run_id, circuit_id)
)

select
    run_id,
    prediction_id,
    path_hour_id,
    circuit_id,
    frequency_mhz,
    snr_db,
    snr_upper_decile_db,
    snr_lower_decile_db,
    snr_db - snr_lower_decile_db as snr90_db  -- Equation (40)
from ratios
