-- The correction is added to the signal. The noise and the deciles stay as they are.
with margins as (
    select
        run_id, prediction_id, grade_id, history_months, correction_db, snr_upper_decile_db,
        snr_lower_decile_db,
        field_strength_dbuv_m + correction_db as corrected_dbuv_m,
        snr_db + correction_db as corrected_snr_db,
        corrected_snr_db - required_snr_db as margin_db
    from snr
    join signals using (run_id, prediction_id, path_hour_id, circuit_id, frequency_mhz)
    join path_hours using (run_id, path_hour_id)
    join epochs using (run_id, epoch_id)
    join corrections using (run_id, path_id, year, month, hour_utc, frequency_mhz)
    join grades using (run_id, circuit_id)
)

select
    run_id, prediction_id, grade_id, history_months, correction_db, corrected_dbuv_m,
    corrected_snr_db,
    reliability(margin_db, snr_upper_decile_db, snr_lower_decile_db)
        as corrected_bcr_pct  -- P.842 Table 1, step 11
from margins
