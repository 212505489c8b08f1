-- P.842 §6 and §8: the figures of service_reliability with interference, and their ratios.
with points as (
    select run_id, area, epoch_id, hour_utc, grade, orr_pct, service_area_pct, service_time_pct
    from overall_reception_reliability
    join circuits using (run_id, circuit_id)
    join service_targets using (run_id, area)
    join grades using (run_id, grade_id)
    join path_hours using (run_id, path_hour_id)
),

overall as (
    select
        run_id,
        area,
        epoch_id,
        hour_utc,
        grade,
        list_reverse_sort(list(orr_pct))[
            ceil(round(count(*) * service_area_pct / 100, 9))::integer
        ]::double as osr_pct,
        100 * count_if(orr_pct >= service_time_pct) / count(*) as overall_area_reliability_pct
    from points
    group by run_id, area, epoch_id, hour_utc, grade, service_area_pct
)

select
    run_id,
    area,
    epoch_id,
    hour_utc,
    grade,
    osr_pct,
    overall_area_reliability_pct,
    -- Only rounding could take these past 100.
    case when bsr_pct > 0 then least(100 * osr_pct / bsr_pct, 100) end as tsc_pct,
    case
        when area_reliability_pct > 0
        then least(100 * overall_area_reliability_pct / area_reliability_pct, 100)
    end as asc_pct
from overall
join service_reliability using (run_id, area, epoch_id, hour_utc, grade)
