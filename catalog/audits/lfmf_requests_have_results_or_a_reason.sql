-- An LF/MF request has a result if its path is from 50 to 12,000 km long, and otherwise a reason.
select run_id, lfmf_prediction_id, distance_km, out_of_range
from lfmf_requests
join lfmf_nights using (run_id, lfmf_night_id)
join lfmf_paths using (run_id, lfmf_circuit_id)
left join (select run_id, lfmf_prediction_id, true as has_result from lfmf_signals)
    using (run_id, lfmf_prediction_id)
where (distance_km between 50 and 12000) != (out_of_range is null)
    or (has_result is not null) != (out_of_range is null)
