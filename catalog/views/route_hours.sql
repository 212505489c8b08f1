select
    network, route, year, month, r12, hour_utc, grade, route_stations,
    series_reliability_pct, bpr_lower_pct, bpr_upper_pct,
    route_id, network_id, epoch_id,
    effective_series_pct, effective_path_lower_pct, effective_path_upper_pct
from route_reliability
join basic_path_reliability using (route_id, epoch_id, hour_utc, grade, network_id)
join routes using (route_id, network_id)
join networks using (network_id)
join epochs using (epoch_id)
left join effective_routes using (route_id, epoch_id, hour_utc, grade, network_id)
