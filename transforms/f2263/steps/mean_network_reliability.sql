-- F.2263 §5.5: links are combined for each hour first, since they tend to fail at the same hours.
select
    run_id,
    network_id,
    grade,
    count(*) as epoch_hour_count,
    avg(network_reliability_pct) as mean_network_reliability_pct
from network_reliability
group by run_id, network_id, grade
