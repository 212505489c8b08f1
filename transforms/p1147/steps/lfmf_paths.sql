-- P.1147 §1 and §2: the great circle. Its length is rounded to 1 mm, so that a path of 3,000 km
-- is not taken for a longer one. A bearing that rounds to 360° is wrapped to 0°.
with circles as (
    select
        run_id, lfmf_circuit_id, frequency_khz, tx_lat, tx_lon,
        round(great_circle_km(tx_lat, tx_lon, rx_lat, rx_lon), 6) as distance_km,
        wrap(bearing_towards(tx_lat, tx_lon, rx_lat, rx_lon), 360) as tx_bearing_deg,
        wrap(bearing_towards(rx_lat, rx_lon, tx_lat, tx_lon), 360) as rx_bearing_deg
    from lfmf_circuits
)

select
    run_id, lfmf_circuit_id,
    case when frequency_khz <= 300 then 'LF' else 'MF' end as lfmf_band,
    distance_km, tx_bearing_deg, rx_bearing_deg,
    lat_reached(tx_lat, tx_bearing_deg, distance_km / 2) as mid_lat,
    lon_reached(tx_lat, tx_lon, tx_bearing_deg, distance_km / 2) as mid_lon,
    lfmf_geomagnetic_latitude(mid_lat, mid_lon) as mid_geomagnetic_lat_deg,
    case
        when distance_km < 50 then 'shorter than 50 km'
        when distance_km > 12000 then 'longer than 12,000 km'
    end as out_of_range  -- §1
from circles
