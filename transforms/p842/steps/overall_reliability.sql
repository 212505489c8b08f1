-- P.842 Table 3, steps 11 to 14, and §8's circuit compatibility.
with needs as materialized (
    select run_id, situation_id, required_sir_db, grade as only_grade
    from situations
    join services using (run_id, service_id)
),

graded as materialized (
    select run_id, prediction_id, grade_id, path_hour_id, circuit_id, grade, bcr_pct
    from circuit_reliability
    join grades using (run_id, grade_id, circuit_id)
),

margins as (
    select
        run_id,
        prediction_id,
        situation_id,
        grade_id,
        path_hour_id,
        circuit_id,
        bcr_pct,
        sir_db - required_sir_db as sir_margin_db,
        case
            when interference_dbw is null then 100  -- No interferer arrives.
            when sir_db is null then 0  -- Only the interference does.
            when sir_margin_db >= 0
            then least(130 - 80 / (1 + sir_margin_db / sir_lower_decile_db), 100)
            else greatest(80 / (1 - sir_margin_db / sir_upper_decile_db) - 30, 0)
        end as icr_pct
    from sir
    join needs using (run_id, situation_id)
    join graded using (run_id, prediction_id)
    where grade = coalesce(only_grade, grade)
)

select
    run_id,
    prediction_id,
    situation_id,
    grade_id,
    path_hour_id,
    circuit_id,
    sir_margin_db,
    icr_pct,
    bcr_pct,
    least(icr_pct, bcr_pct) as ocr_pct,
    100 * (ocr_pct / nullif(bcr_pct, 0)) as cc_pct
from margins
