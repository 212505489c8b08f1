-- Beyond a separation, no point of its radial has a sky wave above the level.
select run_id, lfmf_radial_id, time_pct, separation_km, distance_km, reference_field_strength_dbuv_m
from (from lfmf_crossings select run_id, lfmf_radial_id, epoch_id, time_pct, separation_km)
join lfmf_radials using (run_id, lfmf_radial_id)
join lfmf_radial_points using (run_id, lfmf_radial_id)
join lfmf_paths using (run_id, lfmf_circuit_id)
join lfmf_nights using (run_id, lfmf_circuit_id, epoch_id)
join lfmf_references using (run_id, lfmf_night_id)
where distance_km > separation_km
    and reference_field_strength_dbuv_m + case time_pct when 10 then excess10_db else 0 end
        > level_dbuv_m + 0.005
