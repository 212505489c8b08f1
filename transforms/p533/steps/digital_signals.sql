-- P.533 §10.2.3 and §10.3: the signal within the window, against what falls outside it.
with wanted as materialized (
    select run_id, prediction_id, path_hour_id, frequency_mhz, amplitude_ratio_db, distance_km
    from requests
    join digital_windows using (run_id, circuit_id)
    join path_hours using (run_id, path_hour_id)
    join paths using (run_id, path_id)
),

-- Step 9: only scatter that comes within A of the dominant mode interferes.
floors as (
    select run_id, prediction_id, max(receiver_power_dbw - amplitude_ratio_db) as floor_dbw
    from mode_windows
    join wanted using (run_id, prediction_id)
    where below_dominant_db = 0
    group by run_id, prediction_id
),

levels as (
    select run_id, prediction_id, arrival as kind, receiver_power_dbw as level_dbw
    from mode_windows
    union all
    select run_id, prediction_id, 'scatter', time_scatter_dbw
    from mode_windows
    join floors using (run_id, prediction_id)
    where time_scatter_dbw > floor_dbw
    union all
    select run_id, prediction_id, 'scatter', frequency_scatter_dbw
    from mode_windows
    join floors using (run_id, prediction_id)
    where frequency_scatter_dbw > floor_dbw
),

sums as (
    select run_id, prediction_id, kind, power_sum(level_dbw, strongest_dbw) as sum_dbw
    from (
        select *, max(level_dbw) over (partition by run_id, prediction_id, kind) as strongest_dbw
        from levels
    )
    group by run_id, prediction_id, kind
),

totals as (
    select
        run_id, prediction_id,
        max(sum_dbw) filter (kind = 'within the window') as in_window_dbw,
        max(sum_dbw) filter (kind = 'late') as late_dbw,
        max(sum_dbw) filter (kind = 'scatter') as scatter_dbw
    from sums
    group by run_id, prediction_id
),

window_powers as (
    select
        run_id, prediction_id,
        by_distance(distance_km, in_window_dbw, receiver_power(el_dbuv_m, rx_gain_dbi, frequency_mhz))
            as window_power_dbw  -- Step 4
    from wanted
    left join totals using (run_id, prediction_id)
    left join long_path_signals using (run_id, prediction_id)
),

likeliest as (
    select run_id, path_hour_id, max(scatter_probability_pct) as scatter_probability_pct
    from scatter_occurrence
    group by run_id, path_hour_id
)

-- Beyond 9,000 km the spread of the delays counts, and not the single modes.
select
    run_id, prediction_id, window_power_dbw,
    case when distance_km <= 9000 then in_window_dbw - (late_dbw + amplitude_ratio_db) end
        as multimode_sir_db,  -- Step 5
    case when distance_km <= 9000 then in_window_dbw - (scatter_dbw + amplitude_ratio_db) end
        as scatter_sir_db,  -- Step 9
    scatter_probability_pct,
    case when distance_km > 9000 then long_path_delay_spread(distance_km) end as delay_spread_ms
from wanted
join window_powers using (run_id, prediction_id)
left join totals using (run_id, prediction_id)
left join likeliest using (run_id, path_hour_id)
