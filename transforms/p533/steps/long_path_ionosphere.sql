-- P.533 §5.3: the upper reference frequency at each control point, through the whole day.
with map_places as materialized (
    select
        run_id, path_id, point_id, lat, lon, gyro300_mhz, mid_bearing_deg,
        distance_km / hops as hop_km,
        fof2_place_terms(lat, lon, dip300_deg) as fof2_place,
        m3000f2_place_terms(lat, lon, dip300_deg) as m3000f2_place
    from points
    join magnetic_field using (run_id, point_id)
    join paths using (run_id, path_id)
    where point = 'long-path control'
),

days as materialized (
    select *
    from (select distinct run_id, path_id, epoch_id from path_hours)
    join map_places using (run_id, path_id)
),

maps as (
    from f2_maps()
),

f2_layer as (
    select
        run_id, path_id, epoch_id, point_id, hour_utc, lat, lon, gyro300_mhz, mid_bearing_deg,
        hop_km,
        list_dot_product(fof2_map, fof2_place) as fof2_mhz,
        list_dot_product(m3000f2_map, m3000f2_place) as m3000f2
    from days
    join maps using (run_id, epoch_id)
),

sun as (
    select
        f2_layer.*, r12, declination_deg,
        hour_angle(utc_time(hour_utc, minute_past_hour), lon, equation_of_time_min)
            as hour_angle_deg,
        solar_zenith(lat, declination_deg, hour_angle_deg) as solar_zenith_deg,
        hours_since_sunset(lat, declination_deg, hour_angle_deg) as since_sunset_h
    from f2_layer
    join epochs using (run_id, epoch_id)
    join mid_month_sun using (month)
    join method_choices using (run_id)
),

e_layer as (
    select
        *,
        e_critical_frequency(lat, declination_deg, solar_zenith_deg, since_sunset_h, r12) as foe_mhz
    from sun
),

factors as (
    select
        *,
        layer_ratio(fof2_mhz, foe_mhz) as x,
        b_factor(m3000f2, x) as b,  -- Equation (6)
        dmax(b, x) as dmax_km,  -- Equation (5)
        fof2_mhz + gyro300_mhz / 2 as zenith_muf_mhz,
        -- Table 3 is linear between a path that runs east-west (0) and one that runs north-south (1).
        abs(wrap(mid_bearing_deg, 180) - 90) / 90 as northness
    from e_layer
),

-- P.533-9 takes 1.1 times the MUF for 3,000 km. Later editions go by the hop's own length.
hop_mufs as (
    select
        run_id, path_id, epoch_id, point_id, hour_utc, lon, fof2_mhz, m3000f2, foe_mhz, northness,
        case
            when fg_from_hop_length
                then zenith_muf_mhz + (1.1 * fof2_mhz * m3000f2 - zenith_muf_mhz) * hop_share(hop_km)
            else 1.1 * f2_basic_muf(3000, dmax_km, fof2_mhz, b, gyro300_mhz)
        end as fg_mhz
    from factors
    join method_choices using (run_id)
),

extremes as (
    select
        run_id, epoch_id, point_id,
        max(fg_mhz) filter (hour_utc = wrap(floor(12 - lon / 15), 24)) as noon_fg_mhz,
        min(fg_mhz) as lowest_fg_mhz
    from hop_mufs
    group by run_id, epoch_id, point_id
)

select
    run_id, path_id, epoch_id, point_id, hour_utc, fof2_mhz, m3000f2, foe_mhz, fg_mhz,
    1.2 + (0.1 + 0.1 * northness) * fg_mhz / noon_fg_mhz
        + (1.2 - northness) * ((noon_fg_mhz / fg_mhz) ** (1 / 3) - 1)
        + (0.6 - 0.2 * northness) * (lowest_fg_mhz / noon_fg_mhz) ** 2
        as fm_ratio,  -- Equation (32), with W, X and Y from Table 3
    fm_ratio * fg_mhz as fm_mhz  -- Equation (31)
from hop_mufs
join extremes using (run_id, epoch_id, point_id)
