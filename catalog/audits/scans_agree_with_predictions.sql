-- On a listed frequency, the scan for the LUF has the prediction's own S/N (P.533 §9).
select run_id, prediction_id, snr.snr_db, snr_scans.snr_db as scanned_db
from snr_scans
join snr using (run_id, path_hour_id, circuit_id, frequency_mhz)
where abs(snr.snr_db - snr_scans.snr_db) > 0.005
    or (snr.snr_db is null) != (snr_scans.snr_db is null)
