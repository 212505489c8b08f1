-- P.533 §8. The deviations from day to day and within the hour combine as in equation (40), less
-- the noise. Each half of the distribution is log-normal, and a decile is 1.282 deviations out.
with offsets as (
    select
        run_id, prediction_id, time_pct, field_strength_dbuv_m, receiver_power_dbw,
        normal_quantile / 1.282 * case
            when time_pct > 50 then sqrt(dl_signal_db ** 2 + coalesce(own_dl_hour_db, 8) ** 2)
            else sqrt(du_signal_db ** 2 + coalesce(own_du_hour_db, 5) ** 2)
        end as below_median_db
    from signals
    join time_percentages using (run_id, circuit_id)
    left join own_fading using (run_id, circuit_id)
)

select
    run_id, prediction_id, time_pct,
    field_strength_dbuv_m - below_median_db as field_exceeded_dbuv_m,
    receiver_power_dbw - below_median_db as power_exceeded_dbw
from offsets
