-- P.1240 Annex 1 §2 and §3.2: the mid-point and, beyond its dmax, half a hop from each end.
with middles as (
    select distinct run_id, path_hour_id, 'M' as point, 0.5 as share
    from requests
    join planned_circuits using (run_id, circuit_id)
),

at_middles as materialized (
    select mid.*, ceil(distance_km / dmax_km) as hops
    from layers_along('middles') as mid
    join path_hours using (run_id, path_hour_id)
    join paths using (run_id, path_id)
),

half_hops as (
    select run_id, path_hour_id, ends.point, abs(end_share - 0.5 / hops) as share
    from at_middles
    cross join (values ('T+d0/2', 0), ('R-d0/2', 1)) as ends(point, end_share)
    where hops > 1
),

at_half_hops as (
    select near_end.*, hops
    from layers_along('half_hops') as near_end
    join at_middles using (run_id, path_hour_id)
)

select
    run_id, path_hour_id, point, hops, lat, lon, solar_zenith_deg, fof2_mhz, m3000f2, foe_mhz,
    fof1_mhz, gyro300_mhz, dmax_km
from (from at_middles union all from at_half_hops)
