-- P.533 §3.6, §4 and §5.2.1: how often each mode is supported, and whether it counts.
with rays as (
    select
        run_id, prediction_id, mode_id, path_hour_id, circuit_id, frequency_mhz, hop_km,
        elevation_deg,
        layer = 'F2' and distance_km <= screening_range_km as may_be_screened
    from requests
    join modes using (run_id, path_hour_id)
    join path_hours using (run_id, path_hour_id)
    join paths using (run_id, path_id)
    join method_choices using (run_id)
),

layers as materialized (
    select
        run_id, path_hour_id, point, fof2_mhz, foe_mhz,
        fof2_mhz / foe_mhz as x,
        base_height(m3000f2, x, r12) as h_km
    from ionosphere
    join points using (run_id, point_id)
    join path_hours using (run_id, path_hour_id)
    join epochs using (run_id, epoch_id)
),

-- §5.1, at the points of Table 1c.
height_terms as (
    select
        run_id, prediction_id, mode_id, hop_km, h_km, x,
        frequency_mhz / fof2_mhz as xr,
        skip_factor(xr) as g
    from rays
    join layers using (run_id, path_hour_id)
    where may_be_screened and point in ('M', 'T+d0/2', 'R-d0/2')
),

heights as (
    select
        run_id, prediction_id, mode_id,
        avg(ray_mirror_height(hop_km, h_km, x, xr, g)) as screening_height_km  -- (14) to (16)
    from height_terms
    group by run_id, prediction_id, mode_id
),

-- Table 1b: foE at the mid-point, or beyond 2,000 km the higher of those near the ends.
e_layer as (
    select
        run_id, path_hour_id,
        coalesce(max(foe_mhz) filter (point in ('T+1000', 'R-1000')), max(foe_mhz))
            as screening_foe_mhz
    from layers
    group by run_id, path_hour_id
),

screens as (
    select
        run_id, prediction_id, mode_id, circuit_id, frequency_mhz, elevation_deg,
        screening_height_km,
        1.05 * screening_foe_mhz / cosd(incidence(elevation(hop_km, screening_height_km), 110))
            as screening_mhz  -- Equation (11)
    from rays
    join e_layer using (run_id, path_hour_id)
    left join heights using (run_id, prediction_id, mode_id)
)

select
    run_id, prediction_id, mode_id,
    support_probability(frequency_mhz, basic_muf_mhz, muf90_mhz, muf10_mhz)
        as support_probability_pct,  -- Equations (9) and (10)
    screening_height_km,
    screening_mhz,
    case
        when elevation_deg < min_elevation_deg then 'below the minimum take-off angle'
        when screening_mhz >= frequency_mhz then 'screened by the E layer'
    end as left_out_because,
    left_out_because is null as counted
from screens
join mode_mufs using (run_id, mode_id)
join elevation_limits using (run_id, circuit_id)
