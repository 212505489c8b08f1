select
    service, circuit, year, month, r12, hour_utc, frequency_mhz, grade, interferer, rx_lat, rx_lon,
    interfering_frequency_mhz, relative_protection_db, minutes,
    receiver_power_dbw, sir.interference_dbw, sir_db, sir_upper_decile_db, sir_lower_decile_db,
    required_sir_db, bcr_pct, icr_pct, cc_pct, ocr_pct,
    prediction_id, interfering_prediction_id, situation_id, grade_id
from overall_reliability
join sir using (prediction_id, situation_id)
join (select prediction_id, receiver_power_dbw from signals) using (prediction_id)
join situations using (situation_id)
join interferers using (interferer_id, service_id, frequency_mhz)
join interfering_signals using (prediction_id, interferer_id)
join (select service_id, service, required_sir_db from services) using (service_id)
join epochs using (epoch_id)
join circuits using (circuit_id)
join grades using (grade_id, circuit_id)
join path_ends using (path_id)
