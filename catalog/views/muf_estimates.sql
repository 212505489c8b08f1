select
    circuit, year, month, r12, hour_utc, distance_km,
    e_muf_mhz, f1_muf_mhz, f2_muf_mhz, muf_layer,
    p1240_basic_muf_mhz, basic_muf_mhz, p1240_operational_muf_mhz, operational_muf_mhz,
    p1240_owf_mhz, owf_mhz, p1240_hpf_mhz, hpf_mhz,
    f2_o_wave_muf_mhz, o_wave_muf_mhz, circuit_id, path_hour_id
from p1240_operational_mufs
join p1240_basic_mufs using (path_hour_id)
join circuits using (circuit_id)
join paths using (path_id)
join path_hours using (path_hour_id, path_id)
join epochs using (epoch_id)
join path_mufs using (path_hour_id)
join operational_mufs using (path_hour_id, circuit_id)
left join p1240_o_wave_mufs using (path_hour_id)
