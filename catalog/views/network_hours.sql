select
    network, year, month, r12, hour_utc, grade,
    network_reliability_pct, parallel_reliability_pct, r_lower_pct, r_upper_pct,
    network_id, epoch_id,
    effective_network_pct, effective_r_lower_pct, effective_r_upper_pct
from network_reliability
join communications_reliability using (network_id, epoch_id, hour_utc, grade)
join networks using (network_id)
join epochs using (epoch_id)
left join effective_networks using (network_id, epoch_id, hour_utc, grade)
