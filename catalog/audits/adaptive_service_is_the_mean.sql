-- Service reliability is the mean of the best frequency's BCR over all hours (F.2263 §5.3).
with expected as (
    select run_id, grade_id, count(*) as hours, sum(best_bcr_pct) / count(*) as expected_pct
    from best_frequencies
    group by run_id, grade_id
)

select run_id, grade_id, epoch_hour_count, hours, mean_best_bcr_pct, expected_pct
from adaptive_service_reliability
full join expected using (run_id, grade_id)
where epoch_hour_count is distinct from hours or abs(mean_best_bcr_pct - expected_pct) > 0.005
