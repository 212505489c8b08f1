-- A network is at least as reliable as its best route, and at most as reliable as all its routes
-- in parallel (F.2263 §5.5).
with bounds as (
    select
        run_id, network_id, epoch_id, hour_utc, grade,
        max(series_reliability_pct) as least_pct,
        100 - 100 * product((100 - series_reliability_pct::double) / 100) as most_pct
    from route_reliability
    group by run_id, network_id, epoch_id, hour_utc, grade
)

select
    run_id, network_id, epoch_id, hour_utc, grade,
    least_pct, network_reliability_pct, most_pct, parallel_reliability_pct
from network_reliability
full join bounds using (run_id, network_id, epoch_id, hour_utc, grade)
where (
    network_reliability_pct between least_pct - 0.005 and most_pct + 0.005
    and abs(parallel_reliability_pct - most_pct) <= 0.005
) is not true
