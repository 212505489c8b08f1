-- Each of those nights, at each hour of its timetable.
select run_id, lfmf_night_id, hour_utc
from lfmf_nights
join lfmf_circuit_timetables using (run_id, lfmf_circuit_id)
join lfmf_timetables using (run_id, timetable_id, epoch_id)
