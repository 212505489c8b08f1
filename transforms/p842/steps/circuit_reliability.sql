-- P.842 Table 1, steps 10 and 11.
with margins as (
    select
        run_id,
        prediction_id,
        grade_id,
        path_hour_id,
        circuit_id,
        frequency_mhz,
        snr_db - required_snr_db as margin_db,
        snr_upper_decile_db,
        snr_lower_decile_db
    from snr
    join grades using (run_id, circuit_id)
)

select
    run_id,
    prediction_id,
    grade_id,
    path_hour_id,
    circuit_id,
    frequency_mhz,
    case
        when margin_db is null then 0  -- No mode counts, so there is no signal.
        when margin_db >= 0 then least(130 - 80 / (1 + margin_db / snr_lower_decile_db), 100)
        else greatest(80 / (1 - margin_db / snr_upper_decile_db) - 30, 0)
    end as bcr_pct
from margins
