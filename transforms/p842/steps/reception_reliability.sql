-- P.842 §4: reception fails only if every frequency does.
select
    run_id,
    path_hour_id,
    circuit_id,
    grade_id,
    count(*) as frequency_count,
    100 * (1 - product(1 - bcr_pct::double / 100)) as brr_pct
from circuit_reliability
group by run_id, path_hour_id, circuit_id, grade_id
