-- P.533 §3.7, by P.1240 Annex 1 §6 to §8. The e.i.r.p. needs the antenna's peak gain, so it is
-- read from this table: the power, plus the highest peak on any of that hour's frequencies.

-- P.1240 Table 1 is entered with the power, and the season and daylight at the mid-point.
with entries as materialized (
    select
        run_id, path_hour_id, circuit_id, path_id, epoch_id, hour_utc, distance_km, eirp_dbw,
        eirp_dbw > 30 as high_power,
        local_season(month, mid_lat) as season,
        solar_zenith_deg < 90 as daytime
    from (select distinct run_id, path_hour_id, circuit_id from requests)
    join operational_mufs using (run_id, path_hour_id, circuit_id)
    join path_hours using (run_id, path_hour_id)
    join paths using (run_id, path_id)
    join epochs using (run_id, epoch_id)
    left join midpoints using (run_id, path_hour_id)
),

ratios as (
    select
        run_id, path_hour_id, circuit_id, path_id, epoch_id, hour_utc, distance_km, eirp_dbw,
        case when distance_km <= 9000 then coalesce(own_operational_ratio, operational_ratio) end
            as rop
    from entries
    left join operational_ratios using (high_power, season, daytime)
    left join own_operational_ratios using (run_id, circuit_id)
),

-- Rop raises the F2 modes' MUFs, and leaves the E modes' as they are.
by_modes as (
    select
        run_id, path_hour_id, circuit_id,
        max(basic_muf_mhz * case layer when 'F2' then rop else 1 end) as modes_median_mhz,
        max(muf90_mhz * case layer when 'F2' then rop else 1 end) as modes_owf_mhz,
        max(muf10_mhz * case layer when 'F2' then rop else 1 end) as modes_hpf_mhz
    from ratios
    join modes using (run_id, path_hour_id)
    join mode_mufs using (run_id, mode_id)
    group by run_id, path_hour_id, circuit_id
)

-- Beyond 9,000 km the operational MUF is fM of §5.3.
select
    run_id, path_hour_id, circuit_id, eirp_dbw,
    rop as operational_ratio,
    case when distance_km > 9000 then fm_mhz else modes_median_mhz end as operational_muf_mhz,
    case when distance_km > 9000 then fm_mhz * lower_decile_ratio else modes_owf_mhz end as owf_mhz,
    case when distance_km > 9000 then fm_mhz * upper_decile_ratio else modes_hpf_mhz end as hpf_mhz
from ratios
join muf_variability using (run_id, path_hour_id)
left join by_modes using (run_id, path_hour_id, circuit_id)
left join reference_frequencies using (run_id, path_id, epoch_id, hour_utc)
