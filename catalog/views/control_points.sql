select
    circuit, year, month, r12, hour_utc, point, lat, lon,
    solar_zenith_deg, fof2_mhz, m3000f2, foe_mhz,
    dip100_deg, gyro100_mhz, dip300_deg, gyro300_mhz,
    path_hour_id, point_id
from ionosphere
join (select distinct path_hour_id, circuit_id from requests) using (path_hour_id)
join circuits using (circuit_id)
join path_hours using (path_hour_id, path_id)
join epochs using (epoch_id)
join points using (point_id, path_id)
join magnetic_field using (point_id)
