-- These circuits fall below their target in office hours.
-- key: circuit, year, month
-- unit of mean_pct: %
-- unit of target_pct: %
-- warn unless: empty
select circuit, year, month, round(mean_pct, 1) as mean_pct, target_pct
from office_hours
join targets using (circuit)
where mean_pct < target_pct
