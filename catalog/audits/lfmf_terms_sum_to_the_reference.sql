-- At LF and MF, the terms sum to E0 and to the field at the reference time, and V is the power with
-- the antenna's gains (P.1147 equations 1 and 2).
with sums as (
    select
        run_id, lfmf_night_id, e0_300v_dbuv_m, reference_field_strength_dbuv_m, cymomotive_force_db,
        sea_gain_db::double - lp_db + constant_db - 20 * log10(slant_distance_km) - la_db - lr_db
            as expected_e0_dbuv_m,
        10 * log10(power_kw) + gh_db + coalesce(
            if(reflecting_layer = 'F', given_f_gv_db, given_gv_db), gv_db
        ) as expected_force_db
    from lfmf_references
    join lfmf_rays using (run_id, lfmf_night_id)
    join lfmf_cymomotive_forces using (run_id, lfmf_night_id)
    join lfmf_nights using (run_id, lfmf_night_id)
    join lfmf_transmitters using (run_id, lfmf_circuit_id)
)

select run_id, lfmf_night_id, reference_field_strength_dbuv_m, expected_e0_dbuv_m, expected_force_db
from sums
where abs(e0_300v_dbuv_m - expected_e0_dbuv_m) > 0.005
    or abs(cymomotive_force_db - expected_force_db) > 0.005
    or abs(reference_field_strength_dbuv_m - expected_e0_dbuv_m - expected_force_db) > 0.005
