select
    network, grade, tx_station, rx_station, epoch_hour_count, mean_network_reliability_pct,
    network_id
from mean_network_reliability
join networks using (network_id)
