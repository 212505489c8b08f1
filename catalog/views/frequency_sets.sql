select
    frequency_group, set_size, set_frequencies_mhz, set_reliability_pct, added_reliability_pct,
    all_listed_reliability_pct, worst_circuit, worst_link_reliability_pct, frequency_group_id
from set_reliability
join frequency_groups using (frequency_group_id)
join (
    select
        frequency_group_id, set_size,
        string_agg(printf('%.9g', frequency_mhz), ', ' order by frequency_mhz) as set_frequencies_mhz
    from set_frequencies
    group by all
) using (frequency_group_id, set_size)
join (
    select
        frequency_group_id, set_size,
        arg_min(circuit, (link_reliability_pct, circuit)) as worst_circuit
    from set_link_reliability
    join circuits using (circuit_id)
    group by all
) using (frequency_group_id, set_size)
