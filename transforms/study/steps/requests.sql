-- Each circuit, at each hour and frequency of its timetables.
select distinct run_id, path_hour_id, circuit_id, frequency_mhz
from circuit_timetables
join timetables using (run_id, timetable_id)
join path_hours using (run_id, path_id, epoch_id, hour_utc)
