-- BSR is the reliability that pA of an area's points reach. Area reliability is the share with pT.
select
    area,
    service_area_pct as "pA, %",
    round(avg(bsr_pct))::integer as "mean BSR, %",
    service_time_pct as "pT, %",
    round(avg(area_reliability_pct))::integer as "mean area reliability, %"
from service_reliability
join service_targets using (area)
semi join (
    select distinct area, grade from grades join circuits using (circuit_id) where main_grade
) using (area, grade)
group by area, service_area_pct, service_time_pct
order by area
