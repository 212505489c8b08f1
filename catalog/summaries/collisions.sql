select
    printf('%d-%02d', year, month) as month,
    r12 as "R12",
    count(interferer_id) as "pairs that overlap",
    count(*) filter (harmed_points > 0) as collisions,
    count(distinct wanted_requirement) filter (harmed_points > 0) as "requirements harmed",
    round(coalesce(sum(lost_point_minutes) filter (harmed_points > 0), 0))::bigint
        as "point-minutes lost"
from epochs
join pair_compatibility using (epoch_id)
group by year, epochs.month, r12
order by year, epochs.month, r12
