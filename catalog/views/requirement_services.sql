select
    requirement, year, month, r12, hour_utc, channel_khz,
    administration, broadcaster, frequency_manager, site,
    minutes, service_area_pct, service_time_pct, point_count, bsr_pct, area_reliability_pct,
    osr_pct, overall_area_reliability_pct, tsc_pct, asc_pct,
    service_id, epoch_id
from requirement_compatibility
join requirements using (service_id)
join epochs using (epoch_id)
