select
    coalesce(area, circuit) as "circuit or area",
    count(distinct circuit_id) as points,
    round(max(distance_km))::integer as "km, at most",
    round(avg(basic_muf_mhz), 1) as "mean MUF, MHz",
    round(avg(brr_pct))::integer as "mean BRR, %",
    round(100 * avg((brr_pct >= 90)::integer))::integer as "% of hours with BRR of 90 %"
from reception_reliability
join grades using (grade_id, circuit_id)
join circuits using (circuit_id)
join paths using (path_id)
join path_mufs using (path_hour_id)
where main_grade and role = 'wanted'
group by area, coalesce(area, circuit)
order by area nulls last, "circuit or area"
