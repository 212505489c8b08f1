-- P.1147 §2 and §3: the field strength at the reference time, term by term.
with sea as (
    select run_id, lfmf_night_id, sum(terminal_sea_gain_db) as both_gains_db
    from lfmf_sea_gains
    group by run_id, lfmf_night_id
),

polarisation as (
    select run_id, lfmf_night_id, sum(terminal_lp_db) as both_losses_db
    from lfmf_polarisation
    group by run_id, lfmf_night_id
),

sections as (
    select run_id, lfmf_circuit_id, avg(loss_coefficient) as mean_k, avg(solar_factor) as mean_b
    from lfmf_sections
    group by run_id, lfmf_circuit_id
),

terms as (
    select
        run_id, lfmf_night_id, lfmf_band, gives_one_percent,
        mid_geomagnetic_lat_deg as phi,
        frequency_khz > root_law_above_khz as root_law,
        case
            when not root_law then 106.6 - 2 * sind(phi)
            when lfmf_band = 'LF' then lf_constant_db
            else mf_constant_db
        end as constant_db,  -- §2
        coalesce(both_gains_db, 0) as sea_gain_db,  -- §2.3
        coalesce(both_losses_db, 0) as lp_db,  -- §2.4
        20 * log10(slant_distance_km) as spreading_db,
        mean_k as loss_coefficient,  -- §2.6
        case
            when root_law then mean_k * sqrt(slant_distance_km / 1000)
            else mean_k * slant_distance_km / 1000
        end as la_db,  -- Equations (10b) and (10a)
        mean_b * (r12 / 100) * (slant_distance_km / 1000) as lr_db  -- Equation (12)
    from lfmf_rays
    join lfmf_nights using (run_id, lfmf_night_id)
    join lfmf_circuits using (run_id, lfmf_circuit_id)
    join lfmf_paths using (run_id, lfmf_circuit_id)
    join sections using (run_id, lfmf_circuit_id)
    join epochs using (run_id, epoch_id)
    join lfmf_method_choices using (run_id)
    left join sea using (run_id, lfmf_night_id)
    left join polarisation using (run_id, lfmf_night_id)
)

select
    run_id, lfmf_night_id, constant_db, sea_gain_db, lp_db, spreading_db, loss_coefficient, la_db,
    lr_db,
    sea_gain_db - lp_db + constant_db - spreading_db - la_db - lr_db
        as e0_300v_dbuv_m,  -- Equation (1)
    cymomotive_force_db + e0_300v_dbuv_m as reference_field_strength_dbuv_m,  -- Equation (1)
    case lfmf_band when 'LF' then 6.5 else clamp(0.2 * abs(phi) - 2, 6, 10) end
        as excess10_db,  -- Equations (14a) and (14b)
    case when lfmf_band = 'MF' and gives_one_percent then clamp(0.2 * abs(phi) + 3, 11, 15) end
        as excess1_db
from terms
join lfmf_cymomotive_forces using (run_id, lfmf_night_id)
