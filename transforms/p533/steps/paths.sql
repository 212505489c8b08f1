-- P.533 §2: the great circle between the ends. The long way round turns both bearings about.
with circles as (
    select
        run_id, path_id, tx_lat, tx_lon,
        great_circle_km(tx_lat, tx_lon, rx_lat, rx_lon) as short_km,
        case when long_path then 180 else 0 end as turn_deg,
        case when long_path then 2 * pi() * earth_radius_km() - short_km else short_km end
            as distance_km,
        wrap(bearing_towards(tx_lat, tx_lon, rx_lat, rx_lon) + turn_deg, 360) as tx_bearing_deg,
        wrap(bearing_towards(rx_lat, rx_lon, tx_lat, tx_lon) + turn_deg, 360) as rx_bearing_deg
    from path_ends
),

quarters as (
    select
        *,
        lat_reached(tx_lat, tx_bearing_deg, pi() / 2 * earth_radius_km()) as quarter_lat,
        lon_reached(tx_lat, tx_lon, tx_bearing_deg, pi() / 2 * earth_radius_km()) as quarter_lon
    from circles
),

-- P.842 Table 2, note 1. Along a great circle the sine of the geomagnetic latitude is a sinusoid,
-- which its values at the transmitter and a quarter of the way round the Earth fix.
sinusoids as (
    select
        *,
        sind(geomagnetic_latitude(tx_lat, tx_lon)) as at_start,
        sind(geomagnetic_latitude(quarter_lat, quarter_lon)) as at_quarter,
        atan2(at_quarter, at_start) as crest_arc,
        least(1000, distance_km / 2) / earth_radius_km() as first_arc,
        distance_km / earth_radius_km() - first_arc as last_arc,
        distance_km / 2 / earth_radius_km() as mid_arc
    from quarters
)

select
    run_id, path_id, distance_km, tx_bearing_deg, rx_bearing_deg,
    lat_reached(tx_lat, tx_bearing_deg, distance_km / 2) as mid_lat,
    lon_reached(tx_lat, tx_lon, tx_bearing_deg, distance_km / 2) as mid_lon,
    wrap(degrees(atan2(
        cos_lat(tx_lat) * sind(tx_bearing_deg),
        cos_lat(tx_lat) * cos(mid_arc) * cosd(tx_bearing_deg) - sind(tx_lat) * sin(mid_arc)
    )), 360) as mid_bearing_deg,
    -- Between T + 1000 and R − 1000, the peak is at a crest or else at an end.
    degrees(asin(least(sqrt(at_start ** 2 + at_quarter ** 2) * case
        when first_arc + wrap(crest_arc - first_arc, pi()) <= last_arc then 1
        else greatest(abs(cos(first_arc - crest_arc)), abs(cos(last_arc - crest_arc)))
    end, 1))) as peak_geomagnetic_lat_deg
from sinusoids
