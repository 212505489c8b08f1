-- MF1, the F1 layer's M factor, from 2,000 to 3,400 km and null elsewhere. P.1240 §4.
create macro f1_m_factor(d, r12) as case
    when d between 2000 and 3400 then linear_in_r12(
        0.16 + 2.64e-3 * d - 0.40e-6 * d ** 2, -0.52 + 2.69e-3 * d - 0.39e-6 * d ** 2, r12
    )
end;

-- The polynomial behind ME. P.1240 §5.
create macro e_m_curve(x) as 3.94 + 2.80 * x - 1.70 * x ** 2 - 0.60 * x ** 3 + 0.96 * x ** 4;

-- ME, the E layer's M factor. Two hops take that of 2,000 km, and it ends at 4,000 km. P.1240 §5.
create macro e_m_factor(d) as
    case when d <= 4000 then e_m_curve((least(d, 2000) - 1150) / 1150) end;

-- The Sun and the layers at `sites`, each of which has a path_hour_id, a point and the
-- share of the path at which it lies. P.1240 §2, by P.1239.
create macro layers_along(sites) as table
    with hourly as materialized (
        select
            run_id, path_hour_id, epoch_id, hour_utc, point,
            lat_reached(tx_lat, tx_bearing_deg, share * distance_km) as lat,
            lon_reached(tx_lat, tx_lon, tx_bearing_deg, share * distance_km) as lon
        from query_table(sites)
        join path_hours using (run_id, path_hour_id)
        join path_ends using (run_id, path_id)
        join paths using (run_id, path_id)
    ),
    places as (
        select distinct lat, lon from hourly
    ),
    fields as (
        select
            lat, lon,
            magnetic_dip(down, north, east, degree, 300) as dip300_deg,
            gyrofrequency(down, north, east, degree, 300) as gyro300_mhz
        from field_harmonics('places')
        group by lat, lon
    ),
    map_places as materialized (
        select
            lat, lon, gyro300_mhz,
            fof2_place_terms(lat, lon, dip300_deg) as fof2_place,
            m3000f2_place_terms(lat, lon, dip300_deg) as m3000f2_place
        from fields
    ),
    sun as (
        select
            run_id, path_hour_id, point, lat, lon, r12, declination_deg, gyro300_mhz,
            list_dot_product(fof2_map, fof2_place) as fof2_mhz,
            list_dot_product(m3000f2_map, m3000f2_place) as m3000f2,
            hour_angle(utc_time(hour_utc, minute_past_hour), lon, equation_of_time_min)
                as hour_angle_deg,
            solar_zenith(lat, declination_deg, hour_angle_deg) as solar_zenith_deg,
            hours_since_sunset(lat, declination_deg, hour_angle_deg) as since_sunset_h
        from hourly
        join map_places using (lat, lon)
        join epochs using (run_id, epoch_id)
        join mid_month_sun using (month)
        join method_choices using (run_id)
        left join f2_maps() using (run_id, epoch_id, hour_utc)
    ),
    layers as (
        select
            run_id, path_hour_id, point, lat, lon, solar_zenith_deg, fof2_mhz, m3000f2, gyro300_mhz,
            e_critical_frequency(lat, declination_deg, solar_zenith_deg, since_sunset_h, r12)
                as foe_mhz,
            f1_critical_frequency(abs(geomagnetic_latitude(lat, lon)), solar_zenith_deg, r12)
                as fof1_mhz
        from sun
    )
    select
        *,
        dmax(b_factor(m3000f2, layer_ratio(fof2_mhz, foe_mhz)), layer_ratio(fof2_mhz, foe_mhz))
            as dmax_km
    from layers;
