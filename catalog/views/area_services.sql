select
    area, year, month, r12, hour_utc, grade, service_area_pct, service_time_pct,
    point_count, bsr_pct, area_reliability_pct,
    osr_pct, overall_area_reliability_pct, tsc_pct, asc_pct,
    epoch_id
from service_reliability
join service_targets using (area)
join epochs using (epoch_id)
left join service_compatibility using (area, epoch_id, hour_utc, grade)
