-- A group's reliability on its best set of each size, beside that on all the listed frequencies.
with sets as (
    select
        run_id, frequency_group_id, set_size,
        sum(link_reliability_pct * epoch_hour_count) / sum(epoch_hour_count) as set_reliability_pct,
        min(link_reliability_pct) as worst_link_reliability_pct
    from set_link_reliability
    group by run_id, frequency_group_id, set_size
),

smaller_sets as (
    select run_id, frequency_group_id, set_size + 1 as set_size, set_reliability_pct as smaller_pct
    from sets
),

hours as (
    select run_id, frequency_group_id, max(usable_bcr_pct) as best_of_all_pct
    from group_candidates
    group by run_id, frequency_group_id, circuit_id, path_hour_id
),

all_listed as (
    select run_id, frequency_group_id, avg(best_of_all_pct) as all_listed_reliability_pct
    from hours
    group by run_id, frequency_group_id
)

select
    run_id, frequency_group_id, set_size, set_reliability_pct,
    set_reliability_pct - coalesce(smaller_pct, 0) as added_reliability_pct,
    all_listed_reliability_pct, worst_link_reliability_pct
from sets
join all_listed using (run_id, frequency_group_id)
left join smaller_sets using (run_id, frequency_group_id, set_size)
