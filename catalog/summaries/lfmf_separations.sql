select
    area as separation,
    level_dbuv_m as "level, dB(µV/m)",
    time_pct as "% of time",
    round(min(separation_km))::integer as "shortest, km",
    round(max(separation_km))::integer as "longest, km",
    count(no_separation_because) as "not found"
from lfmf_crossings
join lfmf_radials using (lfmf_radial_id)
group by area, level_dbuv_m, time_pct
order by area, time_pct desc
