-- P.842 Table 3, steps 2, 3, 5 and 8: each interferer's prediction beside the wanted one.
-- `materialized` fixes the order of the joins. Left to itself, DuckDB may match rows by their hour
-- alone first, which on a season's schedule makes billions.
with timed as materialized (
    select
        run_id,
        prediction_id,
        circuit_id,
        epoch_id,
        hour_utc,
        frequency_mhz,
        receiver_power_dbw,
        du_signal_db,
        dl_signal_db
    from signals
    join path_hours using (run_id, path_hour_id)
),

-- An interferer has a situation to itself in every hour in which it is on the air.
hours as materialized (
    select
        run_id,
        circuit_id,
        interferer_id,
        relative_protection_db,
        interfering_circuit_id,
        epoch_id,
        hour_utc,
        frequency_mhz,
        interfering_frequency_mhz
    from interfering_circuits
    join interferers using (run_id, interferer_id)
    join situations using (run_id, interferer_id, frequency_mhz)
),

meetings as materialized (
    select
        run_id,
        prediction_id,
        interferer_id,
        relative_protection_db,
        interfering_circuit_id,
        epoch_id,
        hour_utc,
        interfering_frequency_mhz
    from hours
    join timed using (run_id, circuit_id, epoch_id, hour_utc, frequency_mhz)
),

arrivals as (
    select
        run_id,
        prediction_id as interfering_prediction_id,
        circuit_id as interfering_circuit_id,
        epoch_id,
        hour_utc,
        frequency_mhz as interfering_frequency_mhz,
        receiver_power_dbw,
        du_signal_db,
        dl_signal_db
    from timed
)

select
    run_id,
    prediction_id,
    interferer_id,
    interfering_prediction_id,
    receiver_power_dbw + relative_protection_db as interference_dbw,
    du_signal_db as du_interference_db,
    dl_signal_db as dl_interference_db
from meetings
join arrivals using (run_id, interfering_circuit_id, epoch_id, hour_utc, interfering_frequency_mhz)
