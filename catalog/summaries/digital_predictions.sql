-- Each is the mean on the hour's best frequency up to the HPF. The basic circuit reliability (BCR) allows for noise alone.
with hours as (
    select
        circuit_id,
        grade_id,
        max(if(frequency_mhz <= hpf_mhz, bcr_pct, 0)) as bcr_pct,
        max(if(frequency_mhz <= hpf_mhz, digital_reliability_pct, 0)) as digital_reliability_pct
    from digital_reliability
    join circuit_reliability using (prediction_id, grade_id)
    join operational_mufs using (path_hour_id, circuit_id)
    group by path_hour_id, circuit_id, grade_id
)

select
    coalesce(area, circuit) as "circuit or area",
    grade,
    round(avg(bcr_pct))::integer as "BCR, %",
    round(avg(digital_reliability_pct))::integer as "digital reliability, %"
from hours
join grades using (grade_id, circuit_id)
join circuits using (circuit_id)
group by area, coalesce(area, circuit), grade
order by area nulls last, "circuit or area", grade
