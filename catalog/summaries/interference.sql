-- The margin is by how much the signal-to-interference ratio exceeds what the service needs.
select
    service as "circuit or area",
    grades.grade,
    round(median(sir_margin_db), 1) as "median S/I margin, dB",
    round(avg(bcr_pct))::integer as "reliability alone, %",
    round(avg(ocr_pct))::integer as "with interferers, %"
from overall_reliability
join situations using (situation_id)
join services using (service_id)
join grades using (grade_id, circuit_id)
where main_grade and interferer_id is null and service_kind != 'requirement'
group by service_kind, service, grades.grade
order by service_kind desc, service
