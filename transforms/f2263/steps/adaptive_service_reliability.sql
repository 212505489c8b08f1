-- F.2263 §5.3: the mean of the reception reliabilities over months, hours and R12.
select
    run_id,
    circuit_id,
    grade_id,
    count(*) as epoch_hour_count,
    avg(best_bcr_pct) as mean_best_bcr_pct
from best_frequencies
group by run_id, circuit_id, grade_id
