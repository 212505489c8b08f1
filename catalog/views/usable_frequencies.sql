select
    circuit, year, month, r12, hour_utc, grade,
    luf_mhz, owf_mhz, basic_muf_mhz, operational_muf_mhz, hpf_mhz,
    required_snr_db, snr_at_luf_db, snr_below_luf_db, peak_snr_db, no_luf_because,
    circuit_id, path_hour_id, grade_id
from lufs
join circuits using (circuit_id)
join grades using (grade_id, circuit_id)
join path_hours using (path_hour_id, path_id)
join epochs using (epoch_id)
join path_mufs using (path_hour_id)
join operational_mufs using (path_hour_id, circuit_id)
