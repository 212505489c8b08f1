-- The scan reaches the required S/N at the LUF and at no lower frequency, and a missing LUF has a
-- reason (P.533 §9).
with passes as (
    select run_id, path_hour_id, grade_id, min(frequency_mhz) as expected_mhz
    from snr_scans
    join grades using (run_id, circuit_id)
    where snr_db >= required_snr_db
    group by run_id, path_hour_id, grade_id
)

select run_id, path_hour_id, circuit_id, grade_id, luf_mhz, expected_mhz, snr_at_luf_db
from lufs
join grades using (run_id, circuit_id, grade_id)
left join passes using (run_id, path_hour_id, grade_id)
where luf_mhz is distinct from expected_mhz
    or (luf_mhz is null) = (no_luf_because is null)
    or snr_at_luf_db < required_snr_db
    or snr_below_luf_db >= required_snr_db
