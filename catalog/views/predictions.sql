select
    circuit, year, month, r12, hour_utc, frequency_mhz,
    area, role, tx_lat, tx_lon, rx_lat, rx_lon, distance_km,
    basic_muf_mhz, muf90_mhz, muf10_mhz, operational_muf_mhz, owf_mhz, hpf_mhz,
    es_dbuv_m, field_strength_dbuv_m, receiver_power_dbw,
    snr_db, snr_upper_decile_db, snr_lower_decile_db, snr90_db, required_snr_db, bcr_pct,
    prediction_id, circuit_id, path_hour_id, path_id, epoch_id,
    case strongest_layer
        when 'composite' then 'composite' else strongest_hops || strongest_layer
    end as strongest_mode,
    take_off_deg,
    nullif(concat_ws(
        '; ',
        if(frequency_mhz > hpf_mhz, 'above the HPF, so seldom usable whatever its BCR', null),
        of_path,
        of_antennas
    ), '') as cautions
from circuit_reliability
join circuits using (circuit_id)
-- Only the main grade joins. DuckDB would expect `where main_grade` to leave few rows, and so
-- hold every prediction's wide row in memory for each of the left joins below.
join (select if(main_grade, grade_id, null) as grade_id, required_snr_db from grades) using (grade_id)
join path_ends using (path_id)
join paths using (path_id)
-- Joining on no more than is needed leaves DuckDB fewer plans to weigh, for each run.
join (select * exclude (path_id) from path_hours) using (path_hour_id)
join epochs using (epoch_id)
join path_mufs using (path_hour_id)
join operational_mufs using (path_hour_id, circuit_id)
-- Every prediction has these rows. A left join makes DuckDB hold the narrow side in memory.
left join (select * exclude (path_hour_id, circuit_id, frequency_mhz) from signals) using (prediction_id)
left join (select * exclude (path_hour_id, circuit_id, frequency_mhz) from snr) using (prediction_id)
-- If these were grouped, a query for one circuit would read all of them in each run but the last.
left join strongest_modes using (prediction_id)
left join (
    select path_hour_id, array_to_string(list_sort(list(caution)), '; ') as of_path
    from path_cautions
    group by path_hour_id
) using (path_hour_id)
left join (
    select circuit_id, frequency_mhz, string_agg(caution, '; ' order by caution desc) as of_antennas
    from antenna_cautions
    group by circuit_id, frequency_mhz
) using (circuit_id, frequency_mhz)
