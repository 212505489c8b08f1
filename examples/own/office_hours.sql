-- Each circuit's mean reliability from 08 to 17 UTC, on the best frequency of each hour.
-- key: circuit, year, month
-- meaning of mean_pct: Mean of the hours' best reliability
-- unit of mean_pct: %
-- range of mean_pct: 0 to 100
-- stop unless: hour_count = 10
with best as (
    select circuit, year, month, hour_utc, max(bcr_pct) as best_pct
    from predictions
    where hour_utc between 8 and 17 and frequency_mhz <= hpf_mhz
    group by all
)

select circuit, year, month, count(*) as hour_count, avg(best_pct) as mean_pct
from best
group by all
