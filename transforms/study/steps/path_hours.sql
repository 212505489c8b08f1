-- A path is needed at every hour at which one of its circuits is.
select distinct run_id, path_id, epoch_id, hour_utc
from circuit_timetables
join timetables using (run_id, timetable_id)
