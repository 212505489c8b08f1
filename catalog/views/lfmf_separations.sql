select
    area, year, month, r12, tx_bearing_deg, time_pct, frequency_khz, level_dbuv_m,
    separation_km, no_separation_because, cautions, stand_ins,
    lfmf_radial_id, lfmf_night_id, epoch_id
from lfmf_crossings
join lfmf_radials using (lfmf_radial_id)
join lfmf_nights using (lfmf_night_id, epoch_id)
join lfmf_circuits using (lfmf_circuit_id, area)
join lfmf_cautions using (lfmf_night_id)
join epochs using (epoch_id)
