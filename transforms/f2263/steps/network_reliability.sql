-- F.2263 §5.5. The terms exclude each other, so their chances add up to the exact reliability.
with terms as (
    select
        run_id, network_id, epoch_id, hour_utc, grade,
        product(if(link_works, best_bcr_pct::double, 100 - best_bcr_pct::double) / 100) as chance
    from network_terms
    join link_reliability using (run_id, network_id, circuit_id)
    group by run_id, network_id, epoch_id, hour_utc, grade, term_number
),

summed as (
    select
        run_id, network_id, epoch_id, hour_utc, grade,
        100 * sum(chance) as network_reliability_pct
    from terms
    group by run_id, network_id, epoch_id, hour_utc, grade
),

-- The formula for routes in parallel. It gives the same if they share no link, and else more.
in_parallel as (
    select
        run_id, network_id, epoch_id, hour_utc, grade,
        100 * (1 - product(1 - series_reliability_pct::double / 100)) as parallel_reliability_pct
    from route_reliability
    group by run_id, network_id, epoch_id, hour_utc, grade
)

select
    run_id,
    network_id,
    epoch_id,
    hour_utc,
    grade,
    parallel_reliability_pct,
    network_reliability_pct
from summed
join in_parallel using (run_id, network_id, epoch_id, hour_utc, grade)
