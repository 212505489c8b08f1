-- F.2263 §5.3: a link's reliability is the mean of its hours' BCRs, each on the best frequency.
with sizes as (
    select distinct run_id, frequency_group_id, set_size from set_frequencies
),

-- An hour at which the circuit lists none of the set's frequencies counts as 0.
hours as (
    select
        run_id, frequency_group_id, set_size, circuit_id, path_hour_id,
        max(case when set_frequencies.frequency_mhz is null then 0 else usable_bcr_pct end)
            as best_of_set_pct
    from group_candidates
    join sizes using (run_id, frequency_group_id)
    left join set_frequencies using (run_id, frequency_group_id, set_size, frequency_mhz)
    group by run_id, frequency_group_id, set_size, circuit_id, path_hour_id
)

select
    run_id, frequency_group_id, set_size, circuit_id,
    count(*) as epoch_hour_count,
    avg(best_of_set_pct) as link_reliability_pct
from hours
group by run_id, frequency_group_id, set_size, circuit_id
