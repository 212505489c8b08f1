select year, month, r12, raw_sunspot_number, sunspot_factor, is_forecast, sunspot_source
from sunspots
order by year, month
