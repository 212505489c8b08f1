-- The best frequencies for each group of circuits to share. The reliability is the mean over all their hours, months and R12, on each hour's best of the set.
with sets as (
    select
        frequency_group_id, set_size,
        string_agg(printf('%.9g', frequency_mhz), ', ' order by frequency_mhz) as listed
    from set_frequencies
    group by all
),

links as (
    select
        frequency_group_id, set_size,
        arg_min(circuit, (link_reliability_pct, circuit)) as worst_circuit,
        string_agg(distinct grade, ', ' order by grade) as grades
    from set_link_reliability
    join group_circuits using (frequency_group_id, circuit_id)
    join circuits using (circuit_id)
    group by all
)

select
    frequency_group || if(grades = 'default', '', ' (' || grades || ')') as "group",
    listed as "best frequencies, MHz",
    set_reliability_pct::decimal(4, 1) as "reliability, %",
    added_reliability_pct::decimal(4, 1) as "added, %",
    all_listed_reliability_pct::decimal(4, 1) as "with all listed, %",
    worst_circuit as "worst circuit",
    worst_link_reliability_pct::decimal(4, 1) as "its reliability, %"
from set_reliability
join frequency_groups using (frequency_group_id)
join sets using (frequency_group_id, set_size)
join links using (frequency_group_id, set_size)
order by frequency_group, set_size
