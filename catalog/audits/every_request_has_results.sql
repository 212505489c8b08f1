-- Every request has its signal, noise and S/N, and a BCR for each of its circuit's grades, all
-- under its own hour, circuit and frequency.
select run_id, prediction_id, 'signals' as missing_from
from requests
anti join signals using (run_id, prediction_id, path_hour_id, circuit_id, frequency_mhz)
union all
select run_id, prediction_id, 'noise'
from requests
anti join noise using (run_id, prediction_id)
union all
select run_id, prediction_id, 'snr'
from requests
anti join snr using (run_id, prediction_id, path_hour_id, circuit_id, frequency_mhz)
union all
select run_id, prediction_id, 'circuit_reliability'
from requests
join grades using (run_id, circuit_id)
anti join circuit_reliability
    using (run_id, prediction_id, grade_id, path_hour_id, circuit_id, frequency_mhz)
