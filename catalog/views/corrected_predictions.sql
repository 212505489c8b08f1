select
    circuit, year, month, r12, hour_utc, frequency_mhz,
    coalesce(history_months, 0) as history_months,
    coalesce(correction_db, 0) as correction_db,
    coalesce(corrected_dbuv_m, field_strength_dbuv_m) as field_strength_dbuv_m,
    coalesce(corrected_snr_db, snr_db) as snr_db,
    required_snr_db,
    coalesce(corrected_bcr_pct, bcr_pct) as bcr_pct,
    prediction_id, circuit_id, grade_id
from corrected_reliability
right join circuit_reliability using (prediction_id, grade_id)
join circuits using (circuit_id)
join (select * exclude (circuit_id) from grades) using (grade_id)
join (select * exclude (path_id) from path_hours) using (path_hour_id)
join epochs using (epoch_id)
left join (select prediction_id, field_strength_dbuv_m from signals) using (prediction_id)
left join (select prediction_id, snr_db from snr) using (prediction_id)
where main_grade
