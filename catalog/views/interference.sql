select
    circuit, year, month, r12, hour_utc, frequency_mhz, grade, area, rx_lat, rx_lon,
    receiver_power_dbw, interference_dbw, sir_db, sir_upper_decile_db, sir_lower_decile_db,
    required_sir_db, bcr_pct, icr_pct, orr_pct, cc_pct, ocr_pct,
    prediction_id, situation_id, grade_id
from overall_reception_reliability
join overall_reliability using (path_hour_id, circuit_id, grade_id)
join sir using (prediction_id, situation_id)
join (select prediction_id, receiver_power_dbw from signals) using (prediction_id)
join situations using (situation_id)
join (select service_id, required_sir_db from services) using (service_id)
join epochs using (epoch_id)
join circuits using (circuit_id)
join grades using (grade_id, circuit_id)
join path_ends using (path_id)
where interferer_id is null
