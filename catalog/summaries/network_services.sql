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
    round(mean_network_reliability_pct)::integer as "network reliability, %"
from mean_network_reliability
join networks using (network_id)
join route_means using (network_id, grade)
group by network, grade, mean_network_reliability_pct
order by network, grade
