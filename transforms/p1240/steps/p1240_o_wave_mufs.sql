-- P.1240 Annex 1 §3.1: the ordinary wave's MUF lacks the last term, in fH. From dmax on it is 0.
select
    run_id, path_hour_id,
    f2_muf_mhz - gyro300_mhz / 2 * greatest(1 - distance_km / dmax_km, 0) as f2_o_wave_muf_mhz,
    greatest(e_muf_mhz, f1_muf_mhz, f2_o_wave_muf_mhz) as o_wave_muf_mhz  -- §1
from p1240_basic_mufs
join p1240_points using (run_id, path_hour_id)
join path_hours using (run_id, path_hour_id)
join paths using (run_id, path_id)
where point = 'M'
