-- An interfering signal is its interferer's prediction for the same hour and receiver, on the
-- interferer's frequency, plus the relative protection ratio (P.842 Table 3, steps 2 and 3).
with placed as (
    select
        run_id, prediction_id, epoch_id, hour_utc, frequency_mhz, rx_lat, rx_lon, receiver_power_dbw
    from signals
    join path_hours using (run_id, path_hour_id)
    join path_ends using (run_id, path_id)
)

select
    run_id, pair.prediction_id, interferer_id, interference_dbw,
    unwanted.receiver_power_dbw + relative_protection_db as expected_dbw
from interfering_signals as pair
join interferers using (run_id, interferer_id)
join placed as wanted using (run_id, prediction_id)
join (from placed) as unwanted(run_id, interfering_prediction_id)
    using (run_id, interfering_prediction_id)
where (wanted.epoch_id, wanted.hour_utc, wanted.rx_lat, wanted.rx_lon)
        != (unwanted.epoch_id, unwanted.hour_utc, unwanted.rx_lat, unwanted.rx_lon)
    or wanted.frequency_mhz != interferers.frequency_mhz
    or unwanted.frequency_mhz != interfering_frequency_mhz
    or (interference_dbw is null) != (expected_dbw is null)
    or abs(interference_dbw - expected_dbw) > 0.005
