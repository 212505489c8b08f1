-- A point-to-point circuit's best frequency is the lowest with the highest BCR (F.2263 §5.3).
with expected as (
    select run_id, path_hour_id, grade_id, frequency_mhz as expected_mhz, bcr_pct as expected_pct
    from circuit_reliability
    join point_to_point_circuits using (run_id, circuit_id)
    qualify row_number() over (
        partition by run_id, path_hour_id, grade_id order by bcr_pct desc, frequency_mhz
    ) = 1
)

select run_id, path_hour_id, grade_id, frequency_mhz, expected_mhz, best_bcr_pct, expected_pct
from best_frequencies
full join expected using (run_id, path_hour_id, grade_id)
where frequency_mhz is distinct from expected_mhz or best_bcr_pct is distinct from expected_pct
