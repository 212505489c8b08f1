-- P.1240's basic MUF is the highest layer's, and its operational MUF raises only the F2 layer's
-- and lies between the OWF and the HPF (P.1240 Annex 1 §1, §6 to §8).
select run_id, path_hour_id, circuit_id, p1240_basic_muf_mhz, p1240_operational_muf_mhz
from p1240_operational_mufs
join p1240_basic_mufs using (run_id, path_hour_id)
where abs(p1240_basic_muf_mhz - greatest(e_muf_mhz, f1_muf_mhz, f2_muf_mhz)) > 0.001
    or abs(
        p1240_operational_muf_mhz - greatest(e_muf_mhz, f1_muf_mhz, f2_muf_mhz * operational_ratio)
    ) > 0.001
    or p1240_operational_muf_mhz not between p1240_owf_mhz and p1240_hpf_mhz
