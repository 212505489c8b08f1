-- P.1147 §2.6 and §2.8. A path longer than 3,000 km is taken in two halves.
with sections as (
    select
        run_id, lfmf_circuit_id, lfmf_band, tx_bearing_deg, path_section,
        distance_km * (path_section - 0.5) / case when distance_km > 3000 then 2 else 1 end
            as from_tx_km
    from lfmf_paths
    cross join (values (1), (2)) as halves(path_section)
    where out_of_range is null and (path_section = 1 or distance_km > 3000)
),

middles as materialized (
    select
        run_id, lfmf_circuit_id, path_section, lfmf_band, frequency_khz,
        lat_reached(tx_lat, tx_bearing_deg, from_tx_km) as lat,
        lon_reached(tx_lat, tx_lon, tx_bearing_deg, from_tx_km) as lon
    from sections
    join lfmf_circuits using (run_id, lfmf_circuit_id)
),

sides as (
    select
        run_id, lat as lat1, lon as lon1,
        coalesce(lead(lat) over outline, first(lat) over outline) as lat2,
        coalesce(lead(lon) over outline, first(lon) over outline) as lon2
    from lfmf_europe
    window outline as (partition by run_id order by corner)
),

-- A place is inside the outline if an odd number of its sides pass to the east.
crossings as (
    select run_id, lfmf_circuit_id, path_section, count(*) as sides_to_the_east
    from middles
    join sides using (run_id)
    where (lat1 > lat) != (lat2 > lat) and lon < lon1 + (lat - lat1) / (lat2 - lat1) * (lon2 - lon1)
    group by run_id, lfmf_circuit_id, path_section
),

placed as (
    select
        run_id, lfmf_circuit_id, path_section, lfmf_band, frequency_khz, lat, lon,
        lfmf_geomagnetic_latitude(lat, lon) as geomagnetic_lat_deg,
        coalesce(sides_to_the_east, 0) % 2 = 1 as in_europe
    from middles
    left join crossings using (run_id, lfmf_circuit_id, path_section)
)

select
    run_id, lfmf_circuit_id, path_section, lat, lon, geomagnetic_lat_deg, in_europe,
    case
        when frequency_khz > root_law_above_khz
            then 2 * pi() + 4.95 * tan(radians(clamp(geomagnetic_lat_deg, -60, 60))) ** 2
        else 3.2 + 0.19 * frequency_khz ** 0.4
            * tan(radians(clamp(geomagnetic_lat_deg, -60, 60) + 3)) ** 2
    end as loss_coefficient,  -- Equations (11b) and (11a)
    case
        when lfmf_band = 'LF' or abs(geomagnetic_lat_deg) <= 45 then 0
        when in_europe then 1
        else (abs(geomagnetic_lat_deg) - 45) / 3
    end as solar_factor  -- Equation (13)
from placed
join lfmf_method_choices using (run_id)
