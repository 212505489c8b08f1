-- P.842 §4 and §6: reception fails only if every frequency does. A requirement has only one.
select
    run_id,
    path_hour_id,
    circuit_id,
    grade_id,
    100 * (1 - product(1 - ocr_pct::double / 100)) as orr_pct
from overall_reliability
join situations using (run_id, situation_id)
join services using (run_id, service_id)
where interferer_id is null and service_kind != 'requirement'
group by run_id, path_hour_id, circuit_id, grade_id
