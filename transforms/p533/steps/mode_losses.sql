-- P.533 §5.2.2, equations (18) to (25): the losses of each mode that counts.
with rays as materialized (
    select
        run_id, prediction_id, mode_id, layer, hops, incidence110_deg, slant_range_km,
        frequency_mhz, distance_km, r12,
        frequency_mhz * cosd(incidence110_deg) as vertical_mhz  -- Equation (22)
    from mode_selection
    join requests using (run_id, prediction_id)
    join modes using (run_id, path_hour_id, mode_id)
    join path_hours using (run_id, path_hour_id)
    join paths using (run_id, path_id)
    join epochs using (run_id, epoch_id)
    where counted
),

-- Later editions take the absorption wherever a ray of the mode's order crosses 90 km, each point
-- with its own fL. P.533-9 takes it at the points of Table 1d, with their mean fL.
absorption_points as materialized (
    select
        run_id, mode_id, point_id, absorption_factor, foe_mhz,
        case point
            when 'penetration' then longitudinal_gyro_mhz
            else avg(longitudinal_gyro_mhz) over (partition by run_id, mode_id)
        end as gyro_mhz
    from modes
    join absorption using (run_id, path_hour_id)
    join points using (run_id, point_id)
    join magnetic_field using (run_id, point_id)
    where case point
        when 'penetration' then points.hops = modes.hops
        else in_table_1d(layer, point)
    end
),

-- Equation (20), at each of those points.
absorption_terms as (
    select
        run_id, prediction_id, mode_id,
        vertical_mhz / foe_mhz as foe_ratio,
        absorption_factor * penetration_factor(foe_ratio) / (frequency_mhz + gyro_mhz) ** 2 as term
    from rays
    join absorption_points using (run_id, mode_id)
),

mean_terms as (
    select run_id, prediction_id, mode_id, avg(term) as mean_term
    from absorption_terms
    group by run_id, prediction_id, mode_id
),

losses as (
    select
        run_id, prediction_id, mode_id,
        32.45 + 20 * log10(frequency_mhz) + 20 * log10(slant_range_km) as lbf_db,  -- Equation (18)
        hops * (1 + 0.0067 * r12) / cosd(incidence110_deg) * mean_term as li_db,  -- Equation (20)
        frequency_mhz / basic_muf_mhz - 1 as excess,
        case
            when layer = 'E' then above_muf_loss(
                excess, e_above_muf_scale_db, e_above_muf_exponent, e_above_muf_offset_db,
                e_above_muf_limit_db
            )
            when distance_km <= 3000 then above_muf_loss(
                excess, f2_above_muf_scale_db, f2_above_muf_exponent, f2_above_muf_offset_db,
                f2_above_muf_limit_db
            )
            else above_muf_loss(
                excess, f2_above_muf_beyond_3000_km_scale_db, f2_above_muf_beyond_3000_km_exponent,
                f2_above_muf_beyond_3000_km_offset_db, f2_above_muf_beyond_3000_km_limit_db
            )
        end as lm_db  -- Equations (23) to (25)
    from rays
    join mean_terms using (run_id, prediction_id, mode_id)
    join mode_mufs using (run_id, mode_id)
    join method_choices using (run_id)
)

select
    run_id, prediction_id, mode_id, lbf_db, li_db, lm_db,
    lbf_db + li_db + lm_db + lg_db + lh_db + lz_db as lb_db  -- Equation (18)
from losses
join fixed_losses using (run_id, mode_id)
