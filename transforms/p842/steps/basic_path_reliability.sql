-- P.842 §7.1. The lower estimate is the product of the BRRs, as the text says in words: the formula
-- printed there is the one for paths in parallel.
select
    run_id,
    route_id,
    epoch_id,
    hour_utc,
    grade,
    network_id,
    100 * product(brr_pct::double / 100) as bpr_lower_pct,
    min(brr_pct) as bpr_upper_pct
from route_links
join link_reliability using (run_id, network_id, circuit_id)
group by run_id, route_id, epoch_id, hour_utc, grade, network_id
