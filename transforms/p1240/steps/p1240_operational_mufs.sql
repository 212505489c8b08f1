-- P.1240 Annex 1 §6 to §8: the operational MUF, with its deciles.

-- Table 1 is entered with the power, and the season and daylight at the mid-point.
with entries as materialized (
    select
        run_id, path_hour_id, circuit_id,
        eirp_dbw > 30 as high_power,
        local_season(month, lat) as season,
        solar_zenith_deg < 90 as daytime
    from operational_mufs
    join planned_circuits using (run_id, circuit_id)
    join p1240_points using (run_id, path_hour_id)
    join path_hours using (run_id, path_hour_id)
    join epochs using (run_id, epoch_id)
    where point = 'M'
)

select
    run_id, path_hour_id, circuit_id,
    coalesce(own_operational_ratio, tabled.operational_ratio) as operational_ratio,
    greatest(
        p1240_basic_muf_mhz, f2_muf_mhz * coalesce(own_operational_ratio, tabled.operational_ratio)
    ) as p1240_operational_muf_mhz,  -- §6
    p1240_operational_muf_mhz * case muf_layer when 'F2' then lower_decile_ratio else 0.95 end
        as p1240_owf_mhz,  -- §7
    p1240_operational_muf_mhz * case muf_layer when 'F2' then upper_decile_ratio else 1.05 end
        as p1240_hpf_mhz  -- §8
from entries
join p1240_basic_mufs using (run_id, path_hour_id)
join muf_variability using (run_id, path_hour_id)
left join operational_ratios as tabled using (high_power, season, daytime)
left join own_operational_ratios using (run_id, circuit_id)
