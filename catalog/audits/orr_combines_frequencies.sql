-- ORR is the chance that not all of the circuit's frequencies fail against all its interferers
-- (P.842 §4 and §6).
with combined as (
    select
        run_id, path_hour_id, grade_id,
        100 - 100 * product((100 - ocr_pct::double) / 100) as expected_pct
    from overall_reliability
    join situations using (run_id, situation_id)
    where interferer_id is null and minutes is null
    group by run_id, path_hour_id, grade_id
)

select run_id, path_hour_id, grade_id, orr_pct, expected_pct
from overall_reception_reliability
full join combined using (run_id, path_hour_id, grade_id)
where coalesce(abs(orr_pct - expected_pct) > 0.005, true)
