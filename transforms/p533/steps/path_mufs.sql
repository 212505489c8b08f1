-- P.533 §3.1 and §3.6: the path's basic MUF, with its deciles.
with ranked_modes as (
    select
        run_id, path_hour_id, basic_muf_mhz, muf90_mhz, muf10_mhz,
        hops = min(hops) over (partition by run_id, path_hour_id, layer) as is_lowest
    from modes
    join mode_mufs using (run_id, mode_id)
),

-- The median is that of the lowest E or F2 mode. The deciles are the highest of any mode.
by_modes as (
    select
        run_id, path_hour_id,
        max(basic_muf_mhz) filter (is_lowest) as modes_muf_mhz,
        max(muf90_mhz) as modes_muf90_mhz,
        max(muf10_mhz) as modes_muf10_mhz
    from ranked_modes
    group by run_id, path_hour_id
)

-- Beyond 9,000 km the basic MUF is fg of §5.3.
select
    run_id, path_hour_id,
    case when distance_km > 9000 then fg_mhz else modes_muf_mhz end as basic_muf_mhz,
    case when distance_km > 9000 then fg_mhz * lower_decile_ratio else modes_muf90_mhz end
        as muf90_mhz,
    case when distance_km > 9000 then fg_mhz * upper_decile_ratio else modes_muf10_mhz end
        as muf10_mhz
from path_hours
join paths using (run_id, path_id)
join muf_variability using (run_id, path_hour_id)
left join by_modes using (run_id, path_hour_id)
left join reference_frequencies using (run_id, path_id, epoch_id, hour_utc)
