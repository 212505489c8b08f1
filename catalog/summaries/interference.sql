-- OCR is the reliability that is left with the interferers on the air.
select
    service as "circuit or area",
    round(median(sir_margin_db), 1) as "median S/I margin, dB",
    round(avg(bcr_pct))::integer as "mean BCR, %",
    round(avg(ocr_pct))::integer as "mean OCR, %"
from overall_reliability
join situations using (situation_id)
join services using (service_id)
join grades using (grade_id, circuit_id)
where main_grade and interferer_id is null and service_kind != 'requirement'
group by service_kind, service
order by service_kind desc, service
