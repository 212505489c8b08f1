-- When: absorption_along_mode
-- Where each mode's own ray crosses 90 km, and the magnetic dip there.
with rays as (
    select
        run_id, mode_id, path_id, hop_km, mirror_height_km, unnest(range(2 * hops)) as ordinal
    from modes
    join path_hours using (run_id, path_hour_id)
    join method_choices using (run_id)
    where absorption_along_mode
),

distances as materialized (
    select
        run_id, mode_id, ordinal, path_id,
        crossing_km(hop_km, ordinal, mirror_height_km) as from_tx_km
    from rays
),

places as materialized (
    select
        run_id, mode_id, ordinal, from_tx_km,
        lat_reached(tx_lat, tx_bearing_deg, from_tx_km) as lat,
        lon_reached(tx_lat, tx_lon, tx_bearing_deg, from_tx_km) as lon
    from distances
    join path_ends using (run_id, path_id)
    join paths using (run_id, path_id)
)

select
    run_id, mode_id, ordinal, from_tx_km, lat, lon,
    magnetic_dip(down, north, east, degree, 100) as dip100_deg
from field_harmonics('places')
group by run_id, mode_id, ordinal, from_tx_km, lat, lon
