-- S/N follows from the receiver power, the noise and the bandwidth, and is null exactly where
-- there is no signal (P.533 equation 39).
with ratios as (
    select
        run_id, prediction_id, snr_db,
        receiver_power_dbw::double - (fa_total_db + 10 * log10(bandwidth_hz) - 204) as expected_db
    from snr
    join signals using (run_id, prediction_id, circuit_id)
    join noise using (run_id, prediction_id)
    join bandwidths using (run_id, circuit_id)
)

select run_id, prediction_id, snr_db, expected_db
from ratios
where abs(snr_db - expected_db) > 0.005 or (snr_db is null) != (expected_db is null)
