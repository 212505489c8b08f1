-- P.842 §4: reception fails only if every frequency does. F.2263 §5.3: or the link uses its best,
-- by the rule of `best_frequencies`.
with candidates as (
    select
        run_id, path_hour_id, circuit_id, grade_id, frequency_mhz, snr_db, modem_bcr_pct,
        effective_reliability_pct as reliability_pct,
        frequency_mhz <= hpf_mhz and snr_db is not null as can_work
    from effective_reliability
    join snr using (run_id, prediction_id, path_hour_id, circuit_id, frequency_mhz)
    join operational_mufs using (run_id, path_hour_id, circuit_id)
)

select
    run_id, path_hour_id, circuit_id, grade_id,
    100 * (1 - product(1 - modem_bcr_pct::double / 100)) as digital_brr_pct,
    100 * (1 - product(1 - reliability_pct::double / 100)) as effective_reception_pct,
    arg_min(frequency_mhz, (-reliability_pct, -snr_db, frequency_mhz)) filter (can_work)
        as effective_best_mhz,
    coalesce(max(reliability_pct) filter (can_work), 0) as effective_best_pct
from candidates
group by run_id, path_hour_id, circuit_id, grade_id
