-- At least pA of a requirement's points reach BSR and OSR, and fewer than pA exceed them. Its area
-- reliabilities are the shares that reach pT, and TSC and ASC their ratios (P.842 §5, §6 and §8).
with counted as (
    select
        run_id, service_id, epoch_id, hour_utc, service_area_pct, bsr_pct, osr_pct,
        area_reliability_pct, overall_area_reliability_pct, tsc_pct, asc_pct,
        100 * least(count_if(bcr_pct >= bsr_pct), count_if(ocr_pct >= osr_pct)) / count(*)
            as reaching_pct,
        100 * greatest(count_if(bcr_pct > bsr_pct), count_if(ocr_pct > osr_pct)) / count(*)
            as exceeding_pct,
        100 * count_if(bcr_pct >= service_time_pct) / count(*) as basic_pct,
        100 * count_if(ocr_pct >= service_time_pct) / count(*) as overall_pct
    from requirement_reliability
    join requirement_compatibility using (run_id, service_id, epoch_id, hour_utc)
    join requirements using (run_id, service_id)
    group by all
)

select run_id, service_id, epoch_id, hour_utc, bsr_pct, osr_pct, reaching_pct, exceeding_pct
from counted
where reaching_pct < service_area_pct - 1e-6
    or exceeding_pct >= service_area_pct
    or abs(area_reliability_pct - basic_pct) > 0.005
    or abs(overall_area_reliability_pct - overall_pct) > 0.005
    or abs(coalesce(tsc_pct, 0) * bsr_pct / 100 - osr_pct) > 0.005
    or abs(coalesce(asc_pct, 0) * basic_pct / 100 - overall_pct) > 0.005
