-- Network reliability is the summed chance of all states of the links in which some route works.
-- This tries every state, without the terms, for networks of up to 10 links.
with links as (
    select
        run_id, network_id, circuit_id,
        1 << (row_number() over (partition by run_id, network_id order by circuit_id) - 1) as flag,
        count(*) over (partition by run_id, network_id) as link_count
    from (select distinct run_id, network_id, circuit_id from route_links)
    qualify link_count <= 10
),

needs as (
    select run_id, network_id, link_count, bit_or(flag) as flags
    from route_links
    join links using (run_id, network_id, circuit_id)
    group by run_id, network_id, link_count, route_id
),

working_states as (
    select distinct run_id, network_id, state
    from needs, range(1 << 10) as states (state)
    where state < (1 << link_count) and (state & flags) = flags
),

chances as (
    select
        run_id, network_id, epoch_id, hour_utc, grade,
        product(if((state & flag) > 0, best_bcr_pct, 100 - best_bcr_pct)::double / 100) as chance
    from working_states
    join links using (run_id, network_id)
    join link_reliability using (run_id, network_id, circuit_id)
    group by run_id, network_id, epoch_id, hour_utc, grade, state
)

select
    run_id, network_id, epoch_id, hour_utc, grade,
    network_reliability_pct,
    100 * sum(chance) as expected_pct
from network_reliability
join chances using (run_id, network_id, epoch_id, hour_utc, grade)
group by run_id, network_id, epoch_id, hour_utc, grade, network_reliability_pct
having abs(network_reliability_pct - expected_pct) > 0.005
