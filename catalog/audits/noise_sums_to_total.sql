-- The total noise is the power sum of atmospheric, man-made and galactic noise (P.842 Table 1,
-- step 3).
with sums as (
    select
        run_id, prediction_id, fa_total_db,
        10 * log10(
            pow(10, fa_atmospheric_db / 10) + pow(10, fa_man_made_db / 10)
            + pow(10, fa_galactic_db / 10)
        ) as expected_db
    from noise
)

select run_id, prediction_id, fa_total_db, expected_db
from sums
where abs(fa_total_db - expected_db) > 0.005
