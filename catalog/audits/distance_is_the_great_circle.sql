-- A path's length is that of the great circle between its ends, and at least 1 km (P.533 §2).
with haversines as (
    select
        run_id, path_id, long_path,
        pow(sin(radians(rx_lat - tx_lat) / 2), 2)
        + cos(radians(tx_lat)) * cos(radians(rx_lat)) * pow(sin(radians(rx_lon - tx_lon) / 2), 2)
            as haversine
    from path_ends
),

lengths as (
    select
        run_id, path_id,
        greatest(2 * 6371.009 * asin(sqrt(least(haversine, 1))), 1) as short_km,
        if(long_path, 2 * pi() * 6371.009 - short_km, short_km) as expected_km
    from haversines
)

select run_id, path_id, distance_km, expected_km
from paths
join lengths using (run_id, path_id)
where abs(distance_km - expected_km) > 0.01
