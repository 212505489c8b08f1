-- BCR follows from the margin over the required S/N and the decile on that side, and is 0 where
-- there is no signal (P.842 Table 1, step 11).
with margins as (
    select
        run_id, prediction_id, grade_id, bcr_pct, snr_db, required_snr_db,
        (snr_db - required_snr_db)
        / if(snr_db >= required_snr_db, snr_lower_decile_db, snr_upper_decile_db) as deciles
    from circuit_reliability
    join snr using (run_id, prediction_id)
    join grades using (run_id, grade_id)
),

expected as (
    select
        run_id, prediction_id, grade_id, snr_db, required_snr_db, bcr_pct,
        coalesce(50 + sign(deciles) * least(80 * abs(deciles) / (1 + abs(deciles)), 50), 0)
            as expected_pct
    from margins
)

select run_id, prediction_id, grade_id, snr_db, required_snr_db, bcr_pct, expected_pct
from expected
where abs(bcr_pct - expected_pct) > 0.005
