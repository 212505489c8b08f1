-- F.2263 §5.5: links in series must all work.
select
    run_id,
    route_id,
    epoch_id,
    hour_utc,
    grade,
    network_id,
    100 * product(best_bcr_pct::double / 100) as series_reliability_pct
from route_links
join link_reliability using (run_id, network_id, circuit_id)
group by run_id, route_id, epoch_id, hour_utc, grade, network_id
