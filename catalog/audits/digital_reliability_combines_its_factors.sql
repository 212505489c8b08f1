-- Digital reliability is P.533's equation 42, and the window's BCR is never above the whole
-- signal's.
with expected as (
    select
        run_id, prediction_id, grade_id, digital_reliability_pct, window_bcr_pct, bcr_pct,
        window_bcr_pct * multimode_reliability_pct / 100
        * (1 - (100 - scatter_reliability_pct) * coalesce(scatter_probability_pct, 0) / 10000)
            as expected_pct
    from digital_reliability
    join digital_signals using (run_id, prediction_id)
    join circuit_reliability using (run_id, prediction_id, grade_id)
)

select run_id, prediction_id, grade_id, digital_reliability_pct, expected_pct, window_bcr_pct, bcr_pct
from expected
where abs(digital_reliability_pct - expected_pct) > 0.005 or window_bcr_pct > bcr_pct + 0.005
