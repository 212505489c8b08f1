select
    network, grade, tx_station, rx_station, epoch_hour_count, mean_network_reliability_pct,
    network_id,
    mean_effective_network_pct
from mean_network_reliability
join networks using (network_id)
left join (
    select network_id, grade, avg(effective_network_pct) as mean_effective_network_pct
    from effective_networks
    group by network_id, grade
) using (network_id, grade)
