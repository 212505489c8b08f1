-- The requests are just those that the circuits' timetables ask for.
with asked as (
    select run_id, circuit_id, epoch_id, hour_utc, frequency_mhz, true as is_asked
    from circuit_timetables
    join timetables using (run_id, timetable_id)
),

requested as (
    select run_id, circuit_id, epoch_id, hour_utc, frequency_mhz, prediction_id
    from requests
    join path_hours using (run_id, path_hour_id)
)

select run_id, circuit_id, epoch_id, hour_utc, frequency_mhz, prediction_id
from asked
full join requested using (run_id, circuit_id, epoch_id, hour_utc, frequency_mhz)
where is_asked is null or prediction_id is null
