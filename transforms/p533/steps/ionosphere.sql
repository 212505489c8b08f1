-- P.533 §3.2 and §3.4 at the control points of Table 1, by the maps and formulas of P.1239.
with map_places as materialized (
    select
        run_id, path_id, point_id, point, hops, lat, lon,
        fof2_place_terms(lat, lon, dip300_deg) as fof2_place,
        m3000f2_place_terms(lat, lon, dip300_deg) as m3000f2_place
    from points
    join magnetic_field using (run_id, point_id)
    where point in ('M', 'T+1000', 'R-1000', 'T+d0/2', 'R-d0/2')
),

maps as (
    from f2_maps()
),

f2_layer as (
    select
        run_id, path_hour_id, point_id, epoch_id, hour_utc, lat, lon,
        list_dot_product(fof2_map, fof2_place) as fof2_mhz,
        list_dot_product(m3000f2_map, m3000f2_place) as m3000f2
    from lowest_modes
    join path_hours using (run_id, path_hour_id)
    join map_places using (run_id, path_id)
    left join maps using (run_id, epoch_id, hour_utc)
    -- The points at d0/2 move with the hour's lowest F2 mode.
    where case
        when point in ('T+d0/2', 'R-d0/2') then control_point_count = 5 and hops = lowest_f2_hops
        else true
    end
),

sun as (
    select
        run_id, path_hour_id, point_id, lat, r12, declination_deg, fof2_mhz, m3000f2,
        hour_angle(utc_time(hour_utc, minute_past_hour), lon, equation_of_time_min)
            as hour_angle_deg,
        solar_zenith(lat, declination_deg, hour_angle_deg) as solar_zenith_deg,
        hours_since_sunset(lat, declination_deg, hour_angle_deg) as since_sunset_h
    from f2_layer
    join epochs using (run_id, epoch_id)
    join mid_month_sun using (month)
    join method_choices using (run_id)
)

select
    run_id, path_hour_id, point_id, solar_zenith_deg, fof2_mhz, m3000f2,
    e_critical_frequency(lat, declination_deg, solar_zenith_deg, since_sunset_h, r12) as foe_mhz
from sun
