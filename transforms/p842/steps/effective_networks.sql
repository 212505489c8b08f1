-- F.2263 §5.5. The terms exclude each other, so their chances add up to the exact reliability.
with terms as (
    select
        run_id, network_id, epoch_id, hour_utc, grade,
        product(if(link_works, effective_best_pct::double, 100 - effective_best_pct::double) / 100)
            as chance
    from network_terms
    join effective_links using (run_id, network_id, circuit_id)
    group by run_id, network_id, epoch_id, hour_utc, grade, term_number
),

summed as (
    select run_id, network_id, epoch_id, hour_utc, grade, 100 * sum(chance) as effective_network_pct
    from terms
    group by run_id, network_id, epoch_id, hour_utc, grade
),

-- P.842 §7.2
estimates as (
    select
        run_id, network_id, epoch_id, hour_utc, grade,
        max(effective_path_lower_pct) as effective_r_lower_pct,
        100 * (1 - product(1 - effective_path_upper_pct::double / 100)) as effective_r_upper_pct
    from effective_routes
    group by run_id, network_id, epoch_id, hour_utc, grade
)

select
    run_id, network_id, epoch_id, hour_utc, grade,
    effective_network_pct, effective_r_lower_pct, effective_r_upper_pct
from summed
join estimates using (run_id, network_id, epoch_id, hour_utc, grade)
