with ratios as (
    from lfmf_single_ratios
    join lfmf_interference_ratios using (lfmf_night_id)
),

nights as (
    from lfmf_nights
    join lfmf_circuits using (lfmf_circuit_id)
    join lfmf_paths using (lfmf_circuit_id)
    join epochs using (epoch_id)
    left join lfmf_references using (lfmf_night_id)
    left join lfmf_cautions using (lfmf_night_id)
)

select
    wanted.circuit, wanted.year, wanted.month, wanted.r12,
    other.circuit as interfering_circuit,
    wanted.frequency_khz, wanted.area, wanted.rx_lat, wanted.rx_lon,
    wanted.reference_field_strength_dbuv_m,
    other.reference_field_strength_dbuv_m as interfering_field_strength_dbuv_m,
    wanted_to_interferer_db, wanted_to_interferer10_db,
    wanted_to_interference_db, wanted_to_interference10_db,
    coalesce(wanted.out_of_range, other.out_of_range) as out_of_range,
    nullif(concat_ws('; ', wanted.cautions, 'interferer: ' || other.cautions), '') as cautions,
    nullif(concat_ws('; ', wanted.stand_ins, 'interferer: ' || other.stand_ins), '') as stand_ins,
    ratios.lfmf_night_id, lfmf_interferer_night_id
from ratios
join nights as wanted on wanted.lfmf_night_id = ratios.lfmf_night_id
join nights as other on other.lfmf_night_id = lfmf_interferer_night_id
