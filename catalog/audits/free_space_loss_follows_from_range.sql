-- Lbf follows from the frequency and the mode's slant range (P.533 equation 18).
with losses as (
    select
        run_id, prediction_id, mode_id, lbf_db,
        32.45 + 20 * log10(frequency_mhz * slant_range_km) as expected_db
    from mode_losses
    join requests using (run_id, prediction_id)
    join modes using (run_id, mode_id)
)

select run_id, prediction_id, mode_id, lbf_db, expected_db
from losses
where abs(lbf_db - expected_db) > 0.005
