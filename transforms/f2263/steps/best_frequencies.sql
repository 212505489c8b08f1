-- F.2263 §5.3: an adaptive link uses its best frequency.

-- Above the HPF the loss Lm reaches its cap while the noise goes on falling, so the BCR there can
-- be high although the layer hardly ever supports the frequency. Such a one is never the best.
with candidates as (
    select
        run_id, path_hour_id, circuit_id, grade_id, frequency_mhz, bcr_pct, snr_db,
        frequency_mhz <= hpf_mhz and snr_db is not null as can_work
    from circuit_reliability
    join point_to_point_circuits using (run_id, circuit_id)
    join snr using (run_id, prediction_id, path_hour_id, circuit_id, frequency_mhz)
    join operational_mufs using (run_id, path_hour_id, circuit_id)
)

-- The BCR stops at 0 and at 100 %, so S/N settles a tie.
select
    run_id, path_hour_id, circuit_id, grade_id,
    arg_min(frequency_mhz, (-bcr_pct, -snr_db, frequency_mhz)) filter (can_work) as frequency_mhz,
    coalesce(max(bcr_pct) filter (can_work), 0) as best_bcr_pct
from candidates
group by run_id, path_hour_id, circuit_id, grade_id
