-- P.842 §5, §6 and §8. A requirement has one frequency, so its BRR is its BCR.
with over_points as (
    select
        run_id,
        service_id,
        epoch_id,
        hour_utc,
        minutes,
        count(*) as point_count,
        -- The fewest points that make up pA. Rounding keeps 7 % of 100 from being 8.
        ceil(round(count(*) * service_area_pct / 100, 9))::integer as needed_points,
        list_reverse_sort(list(bcr_pct))[needed_points]::double as bsr_pct,
        list_reverse_sort(list(ocr_pct))[needed_points]::double as osr_pct,
        count_if(bcr_pct >= service_time_pct) as served_in_noise,
        count_if(ocr_pct >= service_time_pct) as served_overall
    from requirement_reliability
    join requirements using (run_id, service_id)
    group by run_id, service_id, epoch_id, hour_utc, minutes, service_area_pct
)

select
    run_id,
    service_id,
    epoch_id,
    hour_utc,
    minutes,
    point_count,
    bsr_pct,
    100 * served_in_noise / point_count as area_reliability_pct,
    osr_pct,
    100 * served_overall / point_count as overall_area_reliability_pct,
    100 * (osr_pct / nullif(bsr_pct, 0)) as tsc_pct,
    100 * served_overall / nullif(served_in_noise, 0) as asc_pct
from over_points
