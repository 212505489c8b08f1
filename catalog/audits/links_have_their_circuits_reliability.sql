-- At each of a network's hours and grades, every link has its own circuit's best BCR and BRR.
with wanted as (
    select run_id, network_id, epoch_id, hour_utc, grade, circuit_id
    from (select distinct run_id, network_id, circuit_id from route_links)
    join network_reliability using (run_id, network_id)
),

faithful as (
    select run_id, network_id, epoch_id, hour_utc, grade, circuit_id
    from link_reliability
    join best_frequencies using (run_id, path_hour_id, circuit_id, grade_id, best_bcr_pct)
    join reception_reliability using (run_id, path_hour_id, circuit_id, grade_id, brr_pct)
    join path_hours using (run_id, path_hour_id, epoch_id, hour_utc)
    join grades using (run_id, grade_id, grade)
)

select run_id, network_id, epoch_id, hour_utc, grade, circuit_id
from wanted
anti join faithful using (run_id, network_id, epoch_id, hour_utc, grade, circuit_id)
