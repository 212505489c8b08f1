-- BRR is the chance that not all of the circuit's frequencies fail (P.842 §4).
with combined as (
    select
        run_id, path_hour_id, grade_id,
        count(*) as expected_count,
        100 - 100 * product((100 - bcr_pct::double) / 100) as expected_pct
    from circuit_reliability
    group by run_id, path_hour_id, grade_id
)

select run_id, path_hour_id, grade_id, frequency_count, expected_count, brr_pct, expected_pct
from reception_reliability
full join combined using (run_id, path_hour_id, grade_id)
where frequency_count is distinct from expected_count or abs(brr_pct - expected_pct) > 0.005
