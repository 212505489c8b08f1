-- P.533 §10.2.3 and §10.3: which modes arrive within a digital system's windows.
with strengths as (
    select
        run_id, prediction_id, mode_id, layer, delay_ms, time_window_ms, frequency_window_hz,
        receiver_power(field_strength_dbuv_m, rx_gain_dbi, frequency_mhz)
            as receiver_power_dbw,  -- Equation (37)
        max(field_strength_dbuv_m) over (partition by run_id, prediction_id) - field_strength_dbuv_m
            as below_dominant_db,  -- Step 1
        below_dominant_db = 0 or below_dominant_db < amplitude_ratio_db as is_active  -- Step 2
    from requests
    join digital_windows using (run_id, circuit_id)
    join mode_signals using (run_id, prediction_id)
    join mode_delays using (run_id, prediction_id, mode_id)
    join modes using (run_id, mode_id)
),

-- Step 3: the window opens with the first active mode.
arrivals as (
    select
        *,
        delay_ms - min(delay_ms) filter (is_active) over (partition by run_id, prediction_id)
            as excess_delay_ms,
        case
            when not is_active then 'too weak to matter'
            when excess_delay_ms <= time_window_ms then 'within the window'
            else 'late'
        end as arrival
    from strengths
)

-- Scatter spreads by 1 ms in time and by 3 Hz in frequency.
select
    run_id, prediction_id, mode_id, receiver_power_dbw, below_dominant_db, excess_delay_ms, arrival,
    case
        when layer = 'F2' and arrival = 'within the window'
            then scattered_power(receiver_power_dbw, time_window_ms - excess_delay_ms, 1)
    end as time_scatter_dbw,  -- Step 7
    case
        when layer = 'F2' and below_dominant_db = 0
            then scattered_power(receiver_power_dbw, frequency_window_hz / 2, 3)
    end as frequency_scatter_dbw  -- Step 8
from arrivals
