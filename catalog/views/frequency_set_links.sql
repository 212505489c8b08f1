select
    frequency_group, set_size, circuit, grade, epoch_hour_count, link_reliability_pct,
    frequency_group_id, circuit_id
from set_link_reliability
join frequency_groups using (frequency_group_id)
join group_circuits using (frequency_group_id, circuit_id)
join circuits using (circuit_id)
