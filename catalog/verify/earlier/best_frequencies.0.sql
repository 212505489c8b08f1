-- F.2263 §5.3: an adaptive link uses its best frequency. On a tie, the lowest is named.
select
    run_id,
    path_hour_id,
    circuit_id,
    grade_id,
    arg_min(frequency_mhz, (-bcr_pct, frequency_mhz)) as frequency_mhz,
    max(bcr_pct) as best_bcr_pct
from circuit_reliability
join point_to_point_circuits using (run_id, circuit_id)
group by run_id, path_hour_id, circuit_id, grade_id
