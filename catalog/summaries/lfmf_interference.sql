select
    coalesce(area, circuit) as "LF/MF circuit or area",
    round(min(wanted_to_interference_db::double), 1) as "lowest wanted/interference, dB",
    round(median(wanted_to_interference_db::double), 1) as "median, dB"
from lfmf_interference_ratios
join lfmf_nights using (lfmf_night_id)
join lfmf_circuits using (lfmf_circuit_id)
group by area, coalesce(area, circuit)
order by area nulls first, "LF/MF circuit or area"
