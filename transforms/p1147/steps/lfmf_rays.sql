-- P.1147 §2.5 and Annex 1: the layer that reflects the wave, and the ray off it.

-- foE is taken at the mid-point, at the reference time or else at local midnight.
with sun as (
    select
        run_id, lfmf_night_id, distance_km, frequency_khz, given_layer, mid_lat, r12,
        declination_deg,
        hour_angle(coalesce(reference_time_utc, -mid_lon / 15), mid_lon, equation_of_time_min)
            as hour_angle_deg,
        solar_zenith(mid_lat, declination_deg, hour_angle_deg) as zenith_deg,
        hours_since_sunset(mid_lat, declination_deg, hour_angle_deg) as since_sunset_h
    from lfmf_sun
    join lfmf_nights using (run_id, lfmf_night_id)
    join lfmf_circuits using (run_id, lfmf_circuit_id)
    join lfmf_paths using (run_id, lfmf_circuit_id)
    join epochs using (run_id, epoch_id)
    join mid_month_sun using (month)
),

e_layer as (
    select
        *,
        e_critical_frequency(mid_lat, declination_deg, zenith_deg, since_sunset_h, r12) as foe_mhz,
        1000 * foe_mhz / cosd(incidence(one_hop_elevation(distance_km, 100), 100))
            as penetration_khz  -- Annex 1
    from sun
),

mirrors as (
    select
        *,
        coalesce(given_layer, case when frequency_khz > penetration_khz then 'F' else 'E' end)
            as reflecting_layer,
        case reflecting_layer when 'F' then 220 else 100 end as height_km
    from e_layer
)

select
    run_id, lfmf_night_id, foe_mhz, penetration_khz, reflecting_layer,
    one_hop_elevation(distance_km, height_km) as elevation_deg,
    sqrt(distance_km ** 2 + (2 * height_km) ** 2) as slant_distance_km  -- Equation (9)
from mirrors
