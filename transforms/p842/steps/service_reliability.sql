-- P.842 §5, and Appendix 1's area reliability.
with points as (
    select run_id, area, epoch_id, hour_utc, grade, brr_pct, service_area_pct, service_time_pct
    from reception_reliability
    join circuits using (run_id, circuit_id)
    join service_targets using (run_id, area)
    join grades using (run_id, grade_id)
    join path_hours using (run_id, path_hour_id)
)

select
    run_id,
    area,
    epoch_id,
    hour_utc,
    grade,
    count(*) as point_count,
    -- The worst of the fewest best points that make up pA. Rounding keeps 7 % of 100 from being 8.
    list_reverse_sort(list(brr_pct))[
        ceil(round(count(*) * service_area_pct / 100, 9))::integer
    ] as bsr_pct,
    100 * count_if(brr_pct >= service_time_pct) / count(*) as area_reliability_pct
from points
group by run_id, area, epoch_id, hour_utc, grade, service_area_pct
