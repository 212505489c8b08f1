-- Each circuit, in each month of its timetable.
select run_id, lfmf_circuit_id, epoch_id
from lfmf_circuit_timetables
join (select distinct run_id, timetable_id, epoch_id from lfmf_timetables)
    using (run_id, timetable_id)
