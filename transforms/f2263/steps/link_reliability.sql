-- Each link has its own path and grades, so links meet by epoch, hour and the grade's name.
with links as (
    select distinct run_id, network_id, circuit_id
    from route_links
)

select
    run_id,
    network_id,
    epoch_id,
    hour_utc,
    grade,
    circuit_id,
    path_hour_id,
    grade_id,
    best_bcr_pct,
    brr_pct
from best_frequencies
join links using (run_id, circuit_id)
join reception_reliability using (run_id, path_hour_id, circuit_id, grade_id)
join grades using (run_id, circuit_id, grade_id)
join path_hours using (run_id, path_hour_id)
