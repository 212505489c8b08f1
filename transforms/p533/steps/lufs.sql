-- P.533 §9. S/N may rise and fall more than once, so the whole scan is searched.
with hours as (
    select distinct run_id, path_hour_id, circuit_id
    from requests
    join planned_circuits using (run_id, circuit_id)
),

searches as (
    select
        run_id,
        path_hour_id,
        circuit_id,
        grade_id,
        min(frequency_mhz) filter (snr_db >= required_snr_db) as luf_mhz,
        max(snr_db) as peak_snr_db,
        count(frequency_mhz) as scanned
    from hours
    join grades using (run_id, circuit_id)
    left join snr_scans using (run_id, path_hour_id, circuit_id)
    group by run_id, path_hour_id, circuit_id, grade_id
)

select
    run_id,
    path_hour_id,
    circuit_id,
    grade_id,
    luf_mhz,
    max(snr_db) filter (frequency_mhz = luf_mhz) as snr_at_luf_db,
    max(snr_db) filter (round(10 * (luf_mhz - frequency_mhz)) = 1) as snr_below_luf_db,
    peak_snr_db,
    case
        when scanned = 0 then 'the antennas share no multiple of 0.1 MHz'
        when peak_snr_db is null then 'no mode counts at any frequency'
        when luf_mhz is null then 'no frequency reaches the required S/N'
    end as no_luf_because
from searches
left join snr_scans using (run_id, path_hour_id, circuit_id)
group by run_id, path_hour_id, circuit_id, grade_id, luf_mhz, peak_snr_db, scanned
