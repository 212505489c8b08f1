select
    coalesce(area, circuit) as "LF/MF circuit or area",
    any_value(lfmf_method) as method,
    any_value(frequency_khz) as kHz,
    count(distinct lfmf_circuit_id) as points,
    round(max(distance_km))::integer as "longest, km",
    round(median(reference_field_strength_dbuv_m::double), 1) as "median at night, dB(µV/m)",
    count(distinct lfmf_circuit_id) filter (cautions is not null) as "with cautions",
    count(distinct lfmf_circuit_id) filter (out_of_range is not null) as "out of range"
from lfmf_nights
join lfmf_circuits using (lfmf_circuit_id)
join lfmf_paths using (lfmf_circuit_id)
cross join lfmf_methods
left join lfmf_references using (lfmf_night_id)
left join lfmf_cautions using (lfmf_night_id)
group by area, coalesce(area, circuit)
order by area nulls first, "LF/MF circuit or area"
