-- The reliability that the wanted share of points reach, and the share with the wanted reliability.
select
    area,
    grade,
    service_area_pct as "points wanted, %",
    round(avg(bsr_pct))::integer as "they reach, %",
    service_time_pct as "reliability wanted, %",
    round(avg(area_reliability_pct))::integer as "points with it, %"
from service_reliability
join service_targets using (area)
semi join (
    select distinct area, grade from grades join circuits using (circuit_id) where main_grade
) using (area, grade)
group by area, grade, service_area_pct, service_time_pct
order by area
