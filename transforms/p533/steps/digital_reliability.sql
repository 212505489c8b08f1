-- P.533 §10.2.3 and §10.3, steps 4, 5, 9 and 10.
with ratios as (
    select
        run_id,
        prediction_id,
        grade_id,
        -- The noise is the same, so S/N falls by the power that misses the window.
        snr_db + (window_power_dbw - receiver_power_dbw) as window_snr_db,
        window_snr_db - required_snr_db as margin_db,
        snr_upper_decile_db,
        snr_lower_decile_db,
        -- P.842 Table 3, steps 7 and 10, with no change from day to day: both deciles are this.
        sqrt(coalesce(own_du_hour_db, 5) ** 2 + coalesce(own_dl_hour_db, 8) ** 2) as sir_decile_db,
        (multimode_sir_db - required_echo_sir_db) / sir_decile_db as multimode_deciles,
        (scatter_sir_db - required_echo_sir_db) / sir_decile_db as scatter_deciles,
        time_window_ms < delay_spread_ms as window_too_short,
        coalesce(scatter_probability_pct, 0) as scatter_probability_pct
    from digital_signals
    join signals using (run_id, prediction_id)
    join snr using (run_id, prediction_id, circuit_id)
    join digital_windows using (run_id, circuit_id)
    join grades using (run_id, circuit_id)
    left join own_fading using (run_id, circuit_id)
),

factors as (
    select
        run_id,
        prediction_id,
        grade_id,
        window_snr_db,
        scatter_probability_pct,
        case  -- P.842 Table 1, step 11
            when margin_db is null then 0
            when margin_db >= 0 then least(130 - 80 / (1 + margin_db / snr_lower_decile_db), 100)
            else greatest(80 / (1 - margin_db / snr_upper_decile_db) - 30, 0)
        end as window_bcr_pct,
        case  -- P.842 Table 3, step 12
            when window_too_short then 0  -- Only beyond 9,000 km.
            when multimode_deciles is null then 100
            when multimode_deciles >= 0 then least(130 - 80 / (1 + multimode_deciles), 100)
            else greatest(80 / (1 - multimode_deciles) - 30, 0)
        end as multimode_reliability_pct,
        case
            when scatter_deciles is null then 100
            when scatter_deciles >= 0 then least(130 - 80 / (1 + scatter_deciles), 100)
            else greatest(80 / (1 - scatter_deciles) - 30, 0)
        end as scatter_reliability_pct
    from ratios
)

select
    run_id,
    prediction_id,
    grade_id,
    window_snr_db,
    window_bcr_pct,
    multimode_reliability_pct,
    scatter_reliability_pct,
    -- Equation (42)
    window_bcr_pct * (multimode_reliability_pct / 100)
    * (1 - (1 - scatter_reliability_pct / 100) * (scatter_probability_pct / 100))
        as digital_reliability_pct
from factors
