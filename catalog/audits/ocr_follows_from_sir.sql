-- ICR follows from the margin of S/I, OCR is the lower of ICR and BCR, and CC is OCR over BCR
-- (P.842 Table 3, steps 12 to 14, and §8).
with expected as (
    select
        run_id, prediction_id, situation_id,
        sir_db - required_sir_db as margin_db,
        if(margin_db >= 0, sir_lower_decile_db, sir_upper_decile_db) as decile_db,
        case
            when interference_dbw is null then 100
            when sir_db is null then 0
            else 50 + sign(margin_db) * least(80 * abs(margin_db) / (decile_db + abs(margin_db)), 50)
        end as expected_pct
    from sir
    join situations using (run_id, situation_id)
    join services using (run_id, service_id)
)

select run_id, prediction_id, situation_id, grade_id, icr_pct, expected_pct, ocr_pct, cc_pct
from expected
left join overall_reliability as overall using (run_id, prediction_id, situation_id)
left join circuit_reliability as basic using (run_id, prediction_id, grade_id)
where icr_pct is null
    or overall.bcr_pct is distinct from basic.bcr_pct
    or abs(sir_margin_db - margin_db) > 0.005
    or abs(icr_pct - expected_pct) > 0.005
    or abs(ocr_pct - least(expected_pct, basic.bcr_pct)) > 0.005
    or (cc_pct is null) != (basic.bcr_pct = 0)
    or abs(cc_pct * basic.bcr_pct / 100 - ocr_pct) > 0.005
