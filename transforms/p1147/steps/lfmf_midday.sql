-- P.1147 Annex 2: three values at MF, and a range at LF.
select
    run_id, lfmf_night_id,
    case lfmf_band when 'MF' then reference_field_strength_dbuv_m - 43 end
        as midday_field_strength_dbuv_m,
    midday_field_strength_dbuv_m + 13 as midday_field_strength10_dbuv_m,
    midday_field_strength_dbuv_m + 10 as winter_midday_field_strength_dbuv_m,
    case lfmf_band when 'LF' then reference_field_strength_dbuv_m - 45 end
        as lowest_midday_field_strength_dbuv_m,
    case lfmf_band when 'LF' then reference_field_strength_dbuv_m - 7 end
        as highest_midday_field_strength_dbuv_m
from lfmf_references
join lfmf_nights using (run_id, lfmf_night_id)
join lfmf_paths using (run_id, lfmf_circuit_id)
