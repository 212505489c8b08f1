-- The simple digital BCR is the product of the reliabilities for S/N, time spread and frequency
-- dispersion (P.842 §9).
select
    run_id, prediction_id, grade_id, simple_digital_bcr_pct,
    bcr_pct * time_reliability_pct * frequency_reliability_pct / 10000 as expected_pct
from simple_digital_reliability
join circuit_reliability using (run_id, prediction_id, grade_id)
where abs(simple_digital_bcr_pct - expected_pct) > 0.005
