-- A network's mean reliability is that of its hours' (F.2263 §5.5).
with expected as (
    select
        run_id, network_id, grade,
        count(*) as hours,
        sum(network_reliability_pct) / count(*) as expected_pct
    from network_reliability
    group by run_id, network_id, grade
)

select
    run_id, network_id, grade, epoch_hour_count, hours, mean_network_reliability_pct, expected_pct
from mean_network_reliability
full join expected using (run_id, network_id, grade)
where epoch_hour_count is distinct from hours
    or abs(mean_network_reliability_pct - expected_pct) > 0.005
