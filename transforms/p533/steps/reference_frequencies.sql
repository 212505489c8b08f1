-- P.533 §5.3, equations (31) and (33) to (35): the band that a long path passes.

-- The upper edge is set by the worse of the two control points.
with upper_edges as (
    select
        run_id, path_id, epoch_id, hour_utc,
        arg_min(point_id, (fg_mhz, point_id)) as point_id,
        min(fg_mhz) as fg_mhz,
        min(fm_mhz) as fm_mhz,
        avg(gyro300_mhz) as gyro300_mhz
    from long_path_ionosphere
    join magnetic_field using (run_id, point_id)
    group by run_id, path_id, epoch_id, hour_utc
),

sunlight as (
    select
        run_id, path_id, epoch_id, hour_utc,
        sum(case when solar_zenith_deg < 90 then sqrt(cosd(solar_zenith_deg)) else 0 end)
            as sunlight_sum
    from long_path_sun
    group by run_id, path_id, epoch_id, hour_utc
),

entries as materialized (
    select
        run_id, path_id, epoch_id, month, r12, distance_km, mid_lat,
        latitude_zone(tx_lat) as one_zone,
        latitude_zone(rx_lat) as other_zone,
        hemisphere_of(mid_lat) as hemisphere
    from (select distinct run_id, path_id, epoch_id from upper_edges)
    join path_ends using (run_id, path_id)
    join paths using (run_id, path_id)
    join epochs using (run_id, epoch_id)
),

-- Tables 4 and 5. Aw has its table's value at 60°, and falls to 1 at 30° and at the pole.
factors as (
    select
        run_id, path_id, epoch_id, r12, distance_km,
        case when uses_season_factor then season_factor else 1 end as season_factor,
        case
            when hemisphere = 'north' and month = 9 then northern_september_anomaly
            else winter_anomaly_factor
        end as anomaly_at_60,
        1 + (anomaly_at_60 - 1) * greatest(1 - abs(abs(mid_lat) - 60) / 30, 0)
            as winter_anomaly_factor
    from entries
    left join season_factors using (one_zone, other_zone, month)
    left join winter_anomaly_factors using (hemisphere, month)
    join method_choices using (run_id)
),

lower_edges as (
    select
        run_id, path_id, epoch_id, hour_utc, point_id, fg_mhz, fm_mhz, gyro300_mhz, sunlight_sum,
        season_factor, winter_anomaly_factor,
        (
            5.3 * season_factor * sqrt(
                (1 + 0.009 * r12) * sunlight_sum
                / (cosd(incidence90_deg) * ln(9.5e6 / slant_range_km))
            ) - gyro300_mhz
        ) * winter_anomaly_factor as day_fl_mhz,  -- Equation (33)
        sqrt(distance_km / 3000) as night_fl_mhz,  -- Equation (34)
        greatest(day_fl_mhz, night_fl_mhz) as undecayed_mhz
    from upper_edges
    join sunlight using (run_id, path_id, epoch_id, hour_utc)
    join factors using (run_id, path_id, epoch_id)
    join long_paths using (run_id, path_id)
),

-- The hours tr at which fL falls through twice fLN. Later editions take only the day's first.
dusks as (
    select
        run_id, path_id, epoch_id, night_fl_mhz, fl_decays_from_last_value,
        now.hour_utc as dusk_hour,
        earlier.undecayed_mhz as before_mhz,
        now.undecayed_mhz as after_mhz
    from lower_edges as now
    join (
        select run_id, path_id, epoch_id, (hour_utc + 1) % 24 as hour_utc, undecayed_mhz
        from lower_edges
    ) as earlier using (run_id, path_id, epoch_id, hour_utc)
    join method_choices using (run_id)
    where before_mhz > 2 * night_fl_mhz and after_mhz <= 2 * night_fl_mhz
    qualify not fl_decays_from_last_value
        or dusk_hour = min(dusk_hour) over (partition by run_id, path_id, epoch_id)
),

-- Equation (35) decays from twice fLN. Later editions decay from the last hour's value, by 0.7945
-- an hour, and also from any higher value in the hours that follow.
decay_starts as (
    select
        run_id, path_id, epoch_id, dusk_hour, 0 as start_t,
        case when fl_decays_from_last_value then 0.7945 else exp(-0.23) end as hourly_decay,
        (2 * night_fl_mhz - after_mhz) / (before_mhz - after_mhz) as w,
        case
            when fl_decays_from_last_value
                then hourly_decay * before_mhz * (w * (1 - hourly_decay) + hourly_decay)
            else 2 * night_fl_mhz
        end as start_mhz
    from dusks
    union all by name
    select
        run_id, path_id, epoch_id, dusk_hour,
        (hour_utc - dusk_hour + 24) % 24 as start_t,
        0.7945 as hourly_decay,
        undecayed_mhz as start_mhz
    from dusks
    join lower_edges using (run_id, path_id, epoch_id)
    where fl_decays_from_last_value and start_t < 3
),

decays as (
    select
        run_id, path_id, epoch_id,
        (dusk_hour + t) % 24 as hour_utc,
        max(start_mhz * hourly_decay ** (t - start_t)) as decaying_mhz
    from decay_starts
    join range(4) as evening(t) on t >= start_t
    group by all
)

select
    run_id, path_id, epoch_id, hour_utc, point_id, fg_mhz, fm_mhz, gyro300_mhz, sunlight_sum,
    season_factor, winter_anomaly_factor, day_fl_mhz, night_fl_mhz,
    greatest(undecayed_mhz, decaying_mhz) as fl_mhz
from lower_edges
left join decays using (run_id, path_id, epoch_id, hour_utc)
