-- The links of each network in which some link has a modem or interferers.
with limited_networks as (
    select distinct run_id, network_id
    from link_reliability
    join effective_receptions using (run_id, path_hour_id, circuit_id, grade_id)
)

select
    run_id, network_id, epoch_id, hour_utc, grade, circuit_id,
    coalesce(own.effective_best_pct, best_bcr_pct) as effective_best_pct,
    coalesce(own.effective_reception_pct, brr_pct) as effective_reception_pct
from link_reliability
join limited_networks using (run_id, network_id)
left join effective_receptions as own using (run_id, path_hour_id, circuit_id, grade_id)
