-- Reliability is on each hour's best frequency up to the highest probable frequency (HPF), or on all frequencies at once.
with by_circuit as (
    select
        circuit_id,
        grade_id,
        count(*) as hours,
        sum(basic_muf_mhz) as muf_sum,
        sum(brr_pct) as brr_sum
    from reception_reliability
    join path_mufs using (path_hour_id)
    -- A season has none, and is spared the sums.
    where circuit_id in (select circuit_id from circuits where role = 'wanted')
    group by circuit_id, grade_id
)

select
    coalesce(area, circuit) as "circuit or area",
    grade,
    count(*) as points,
    round(max(distance_km))::integer as "longest, km",
    round(sum(muf_sum) / sum(hours), 1) as "mean MUF, MHz",
    round(avg(mean_best_bcr_pct))::integer as "on the best, %",
    round(sum(brr_sum) / sum(hours))::integer as "on all, %"
from by_circuit
join grades using (grade_id, circuit_id)
join circuits using (circuit_id)
join paths using (path_id)
left join adaptive_service_reliability using (circuit_id, grade_id)
where main_grade
group by area, coalesce(area, circuit), grade
order by area nulls last, try_cast("circuit or area" as double), "circuit or area", grade
