-- The deciles of S/N are the root sum of squares of the signal's and the noise's, and S/N90 lies
-- a lower decile below the median (P.842 Table 1, steps 6 and 9; P.533 equation 40).
with deciles as (
    select
        run_id, prediction_id, snr_db, snr90_db, snr_upper_decile_db, snr_lower_decile_db,
        sqrt(du_signal_db * du_signal_db + 25 + dl_total_db * dl_total_db) as expected_upper_db,
        sqrt(dl_signal_db * dl_signal_db + 64 + du_total_db * du_total_db) as expected_lower_db
    from snr
    join signals using (run_id, prediction_id)
    join noise using (run_id, prediction_id)
)

select
    run_id, prediction_id, snr_db, snr90_db,
    snr_upper_decile_db, expected_upper_db, snr_lower_decile_db, expected_lower_db
from deciles
where abs(snr_upper_decile_db - expected_upper_db) > 0.005
    or abs(snr_lower_decile_db - expected_lower_db) > 0.005
    or abs(snr_db - expected_lower_db - snr90_db) > 0.005
    or (snr_db is null) != (snr90_db is null)
