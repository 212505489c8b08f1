-- What each listed frequency is worth to a group's circuit at each hour. As in `best_frequencies`,
-- one that lies above the HPF is worth nothing, whatever its BCR.
select
    run_id, prediction_id, frequency_group_id, path_hour_id, circuit_id, frequency_mhz,
    case when frequency_mhz <= hpf_mhz then bcr_pct else 0 end as usable_bcr_pct
from group_circuits
join grades using (run_id, circuit_id, grade)
join circuit_reliability using (run_id, circuit_id, grade_id)
join operational_mufs using (run_id, path_hour_id, circuit_id)
