-- At least pA of an area's points reach BSR and fewer than pA exceed it. Area reliability is the
-- share that reach pT (P.842 §5).
select
    run_id, area, epoch_id, hour_utc, grade, bsr_pct, area_reliability_pct,
    100 * count_if(brr_pct >= bsr_pct) / count(*) as reaching_pct,
    100 * count_if(brr_pct > bsr_pct) / count(*) as exceeding_pct,
    100 * count_if(brr_pct >= service_time_pct) / count(*) as served_pct
from reception_reliability
join circuits using (run_id, circuit_id)
join service_targets using (run_id, area)
join grades using (run_id, grade_id)
join path_hours using (run_id, path_hour_id)
left join service_reliability using (run_id, area, epoch_id, hour_utc, grade)
group by
    run_id, area, epoch_id, hour_utc, grade,
    point_count, bsr_pct, area_reliability_pct, service_area_pct
having point_count is distinct from count(*)
    or reaching_pct < service_area_pct - 1e-6
    or exceeding_pct >= service_area_pct
    or abs(area_reliability_pct - served_pct) > 0.005
