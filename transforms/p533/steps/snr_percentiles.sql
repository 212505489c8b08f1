-- P.533 §8. Each half of the distribution is log-normal, and a decile is 1.282 deviations out.
select
    run_id,
    prediction_id,
    time_pct,
    snr_db - normal_quantile / 1.282 * case
        when time_pct > 50 then snr_lower_decile_db
        else snr_upper_decile_db
    end as snr_exceeded_db
from snr
join time_percentages using (run_id, circuit_id)
