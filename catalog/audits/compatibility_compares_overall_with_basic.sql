-- At least pA of an area's points reach OSR and fewer than pA exceed it. TSC and ASC are the
-- overall figures as shares of the basic ones (P.842 §6 and §8).
with counted as (
    select
        run_id, area, epoch_id, hour_utc, grade, service_area_pct,
        osr_pct, overall_area_reliability_pct, tsc_pct, asc_pct,
        100 * count_if(orr_pct >= osr_pct) / count(*) as reaching_pct,
        100 * count_if(orr_pct > osr_pct) / count(*) as exceeding_pct,
        100 * count_if(orr_pct >= service_time_pct) / count(*) as served_pct
    from overall_reception_reliability
    join circuits using (run_id, circuit_id)
    join service_targets using (run_id, area)
    join grades using (run_id, grade_id)
    join path_hours using (run_id, path_hour_id)
    left join service_compatibility using (run_id, area, epoch_id, hour_utc, grade)
    group by all
)

select run_id, area, epoch_id, hour_utc, grade, osr_pct, reaching_pct, tsc_pct, asc_pct
from counted
join service_reliability using (run_id, area, epoch_id, hour_utc, grade)
where osr_pct is null
    or reaching_pct < service_area_pct - 1e-6
    or exceeding_pct >= service_area_pct
    or abs(overall_area_reliability_pct - served_pct) > 0.005
    or abs(coalesce(tsc_pct, 0) * bsr_pct / 100 - osr_pct) > 0.005
    or abs(coalesce(asc_pct, 0) * area_reliability_pct / 100 - served_pct) > 0.005
