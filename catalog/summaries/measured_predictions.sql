-- The errors are r.m.s. values in dB. The last two are of the months that have earlier ones.
select
    circuit,
    count(distinct (year, month)) as "months measured",
    count(*) as medians,
    sum(reading_count)::bigint as "single readings",
    round(avg(residual_db), 1) as "mean above prediction, dB",
    round(sqrt(avg(residual_db ** 2) filter (history_months > 0)), 1) as "error uncorrected",
    round(sqrt(avg((residual_db - correction_db) ** 2) filter (history_months > 0)), 1)
        as "error corrected"
from measurements
join residuals using (circuit_id, year, month, hour_utc, frequency_mhz)
join circuits using (circuit_id)
join corrections using (path_id, year, month, hour_utc, frequency_mhz)
group by circuit
order by circuit
