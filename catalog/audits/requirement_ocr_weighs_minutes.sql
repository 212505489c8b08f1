-- A requirement's OCR at a point is the mean of its situations' OCRs, weighed by their minutes.
with means as (
    select
        run_id, prediction_id, service_id,
        weighted_avg(ocr_pct, minutes) as expected_pct,
        max(bcr_pct) as expected_bcr_pct
    from overall_reliability
    join situations using (run_id, situation_id)
    where interferer_id is null and minutes is not null
    group by all
)

select run_id, prediction_id, service_id, ocr_pct, expected_pct
from requirement_reliability
full join means using (run_id, prediction_id, service_id)
where bcr_pct is distinct from expected_bcr_pct or abs(ocr_pct - expected_pct) > 0.005
