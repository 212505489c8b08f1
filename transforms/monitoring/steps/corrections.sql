-- The correction is a bias for the path, then for the frequency, then for the hour. Each is drawn
-- towards the one before it, the more so the fewer measurements it has.

-- Months are numbered on across the years.
with history as materialized (
    select
        run_id, path_id, frequency_mhz, residual_db,
        12 * year::integer + month as measured_month,
        hour_utc as measured_hour
    from residuals
    join circuits using (run_id, circuit_id)
    where residual_db is not null
),

-- What is predicted on a measured path, and the measurements themselves.
targets as materialized (
    select run_id, path_id, year, month, hour_utc, frequency_mhz
    from requests
    join path_hours using (run_id, path_hour_id)
    join epochs using (run_id, epoch_id)
    semi join history using (run_id, path_id)
    union
    select run_id, path_id, year, month, hour_utc, frequency_mhz
    from residuals
    join circuits using (run_id, circuit_id)
),

-- Only the latest four months with data before the target's month count.
recent_months as (
    select run_id, path_id, year, month, measured_month
    from (select distinct run_id, path_id, year, month from targets)
    join (select distinct run_id, path_id, measured_month from history) using (run_id, path_id)
    where measured_month < 12 * year::integer + month
    qualify row_number() over (
        partition by run_id, path_id, year, month order by measured_month desc
    ) <= 4
),

recent as materialized (
    select run_id, path_id, year, month, measured_month, frequency_mhz, measured_hour, residual_db
    from recent_months
    join history using (run_id, path_id, measured_month)
),

frequency_means as (
    select
        run_id, path_id, year, month, measured_month, frequency_mhz,
        avg(residual_db) as frequency_mean_db
    from recent
    group by all
),

month_means as (
    select run_id, path_id, year, month, measured_month, avg(frequency_mean_db) as month_mean_db
    from frequency_means
    group by all
),

path_biases as (
    select
        run_id, path_id, year, month,
        count(*) as month_count,
        sum(month_mean_db) / (count(*) + 1) as b0
    from month_means
    group by all
),

frequency_biases as (
    select
        run_id, path_id, year, month, frequency_mhz,
        b0 + sum(frequency_mean_db - b0) / (count(*) + 1) as b1
    from frequency_means
    join path_biases using (run_id, path_id, year, month)
    group by run_id, path_id, year, month, frequency_mhz, b0
),

-- A measurement counts for its own hour, and less for the two on either side, round the clock.
nearby as (
    select
        run_id, path_id, year, month, hour_utc, frequency_mhz, residual_db,
        least(abs(hour_utc - measured_hour), 24 - abs(hour_utc - measured_hour)) as hours_apart,
        greatest(1 - hours_apart / 3, 0) / 3 as weight
    from targets
    join recent using (run_id, path_id, year, month, frequency_mhz)
),

hour_biases as (
    select
        run_id, path_id, year, month, hour_utc, frequency_mhz,
        b1 + sum(weight * (residual_db - b1)) / (sum(weight) + 2) as b
    from nearby
    join frequency_biases using (run_id, path_id, year, month, frequency_mhz)
    group by run_id, path_id, year, month, hour_utc, frequency_mhz, b1
)

select
    run_id, path_id, year, month, hour_utc, frequency_mhz,
    coalesce(month_count, 0) as history_months,
    coalesce(b0, 0) as path_bias_db,
    coalesce(b1, b0, 0) as frequency_bias_db,
    coalesce(b, b0, 0) as correction_db
from targets
left join path_biases using (run_id, path_id, year, month)
left join frequency_biases using (run_id, path_id, year, month, frequency_mhz)
left join hour_biases using (run_id, path_id, year, month, hour_utc, frequency_mhz)
