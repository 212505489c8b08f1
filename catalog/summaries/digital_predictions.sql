with hours as (
    select
        circuit_id,
        grade_id,
        max(bcr_pct) as bcr_pct,
        max(digital_reliability_pct) as digital_reliability_pct
    from digital_reliability
    join circuit_reliability using (prediction_id, grade_id)
    group by path_hour_id, circuit_id, grade_id
)

select
    coalesce(area, circuit) as "circuit or area",
    grade,
    round(avg(bcr_pct))::integer as "mean best BCR, %",
    round(avg(digital_reliability_pct))::integer as "mean best digital reliability, %"
from hours
join grades using (grade_id, circuit_id)
join circuits using (circuit_id)
group by area, coalesce(area, circuit), grade
order by area nulls last, "circuit or area", grade
