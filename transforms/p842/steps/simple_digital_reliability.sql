-- P.842 §9.
with spreads as (
    select
        run_id,
        prediction_id,
        grade_id,
        bcr_pct,
        max_time_spread_ms,
        max_frequency_spread_hz,
        -- From the basic MUF upward there is no spread.
        pow(greatest(1 - frequency_mhz / basic_muf_mhz, 0), 2) as depth,
        case
            when distance_km <= 2000
                then least(2.5e7 / pow(distance_km, 2) * depth, 7 - 0.00175 * distance_km)
            else least(4.27e-2 * pow(distance_km, 0.65) * depth, 3.5)
        end as time_spread_ms,
        0.02 * frequency_mhz * time_spread_ms as frequency_spread_hz
    from circuit_reliability
    join spread_limits using (run_id, circuit_id)
    join path_mufs using (run_id, path_hour_id)
    join path_hours using (run_id, path_hour_id)
    join paths using (run_id, path_id)
),

margins as (
    select
        run_id,
        prediction_id,
        grade_id,
        bcr_pct,
        time_spread_ms,
        frequency_spread_hz,
        -- In decile deviations, which are 15 % and 10 % of the medians.
        (max_time_spread_ms - time_spread_ms) / nullif(0.15 * time_spread_ms, 0) as time_deciles,
        (max_frequency_spread_hz - frequency_spread_hz) / nullif(0.10 * frequency_spread_hz, 0)
            as frequency_deciles
    from spreads
)

select
    run_id,
    prediction_id,
    grade_id,
    time_spread_ms,
    frequency_spread_hz,
    case
        when time_deciles is null then 100
        when time_deciles >= 0 then least(130 - 80 / (1 + time_deciles), 100)
        else greatest(80 / (1 - time_deciles) - 30, 0)
    end as time_reliability_pct,
    case
        when frequency_deciles is null then 100
        when frequency_deciles >= 0 then least(130 - 80 / (1 + frequency_deciles), 100)
        else greatest(80 / (1 - frequency_deciles) - 30, 0)
    end as frequency_reliability_pct,
    bcr_pct * (time_reliability_pct / 100) * (frequency_reliability_pct / 100)
        as simple_digital_bcr_pct
from margins
