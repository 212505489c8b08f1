-- Effective reliability allows for modems and interferers, where a link has any.
with route_means as (
    select network_id, grade, avg(series_reliability_pct) as mean_pct
    from route_reliability
    group by network_id, grade, route_id
)

select
    network,
    grade,
    count(*) as routes,
    round(max(mean_pct))::integer as "best route alone, %",
    round(mean_network_reliability_pct)::integer as "network reliability, %",
    round(any_value(coalesce(effective_pct, mean_network_reliability_pct)))::integer
        as "effective, %"
from mean_network_reliability
join networks using (network_id)
join route_means using (network_id, grade)
left join (
    select network_id, grade, avg(effective_network_pct) as effective_pct
    from networks
    left join effective_networks using (network_id)
    group by network_id, grade
) using (network_id, grade)
group by network, grade, mean_network_reliability_pct
order by network, grade
