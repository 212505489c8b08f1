-- F.2263 §5.5 and P.842 §7.1: links in series must all work.
select
    run_id, route_id, epoch_id, hour_utc, grade, network_id,
    100 * product(effective_best_pct::double / 100) as effective_series_pct,
    100 * product(effective_reception_pct::double / 100) as effective_path_lower_pct,
    min(effective_reception_pct) as effective_path_upper_pct
from route_links
join effective_links using (run_id, network_id, circuit_id)
group by run_id, route_id, epoch_id, hour_utc, grade, network_id
