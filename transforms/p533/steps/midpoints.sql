-- P.533 §3.2 and §3.4 at the mid-point, by the maps and formulas of P.1239.
with places as (
    select run_id, path_id, mid_lat as lat, mid_lon as lon
    from paths
    join method_choices using (run_id)
    where distance_km <= modes_to_km
),

dips as (
    select run_id, path_id, lat, lon, magnetic_dip(down, north, east, degree, 300) as dip300_deg
    from field_harmonics('places')
    group by run_id, path_id, lat, lon
),

map_places as materialized (
    select
        run_id, path_id, lat, lon,
        fof2_place_terms(lat, lon, dip300_deg) as fof2_place,
        m3000f2_place_terms(lat, lon, dip300_deg) as m3000f2_place
    from dips
),

maps as (
    from f2_maps()
),

f2_layer as (
    select
        run_id, path_hour_id, epoch_id, hour_utc, lat, lon,
        list_dot_product(fof2_map, fof2_place) as fof2_mhz,
        list_dot_product(m3000f2_map, m3000f2_place) as m3000f2
    from path_hours
    join map_places using (run_id, path_id)
    left join maps using (run_id, epoch_id, hour_utc)
),

sun as (
    select
        run_id, path_hour_id, lat, r12, declination_deg, fof2_mhz, m3000f2,
        utc_time(hour_utc, minute_past_hour) as utc_h,
        local_mean_time(utc_h, lon) as local_time_h,
        hour_angle(utc_h, lon, equation_of_time_min) as hour_angle_deg,
        solar_zenith(lat, declination_deg, hour_angle_deg) as solar_zenith_deg,
        hours_since_sunset(lat, declination_deg, hour_angle_deg) as since_sunset_h
    from f2_layer
    join epochs using (run_id, epoch_id)
    join mid_month_sun using (month)
    join method_choices using (run_id)
)

select
    run_id, path_hour_id, local_time_h, solar_zenith_deg, fof2_mhz, m3000f2,
    e_critical_frequency(lat, declination_deg, solar_zenith_deg, since_sunset_h, r12) as foe_mhz
from sun
