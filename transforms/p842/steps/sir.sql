-- P.842 Table 3, steps 4 to 10.
-- `materialized` fixes the order of the joins. Left to itself, DuckDB may match rows by their hour
-- alone first, which on a season's schedule makes billions.
with timed as materialized (
    select
        run_id,
        prediction_id,
        service_id,
        epoch_id,
        hour_utc,
        frequency_mhz,
        receiver_power_dbw,
        du_signal_db,
        dl_signal_db,
        coalesce(own_du_hour_db, 5) as du_hour_db,
        coalesce(own_dl_hour_db, 8) as dl_hour_db
    from signals
    join path_hours using (run_id, path_hour_id)
    join service_points using (run_id, circuit_id)
    left join own_fading using (run_id, circuit_id)
),

wanted as materialized (
    select
        run_id, prediction_id, situation_id, receiver_power_dbw, du_signal_db, dl_signal_db,
        du_hour_db, dl_hour_db
    from timed
    join situations using (run_id, service_id, epoch_id, hour_utc, frequency_mhz)
),

members as materialized (
    select run_id, prediction_id, situation_id, interferer_id
    from wanted
    join situation_interferers using (run_id, situation_id)
),

powers as (
    select
        run_id,
        prediction_id,
        interferer_id,
        -- Far outside its band the long-path model gives less than a double can hold.
        pow(10, greatest(interference_dbw::double, -3000) / 10) as median_w,
        median_w * pow(10, du_interference_db::double / 10) as upper_w,
        median_w / pow(10, dl_interference_db::double / 10) as lower_w
    from interfering_signals
    where interference_dbw is not null
),

sums as (
    select
        run_id,
        prediction_id,
        situation_id,
        10 * log10(fsum(median_w)) as interference_dbw,
        10 * log10(fsum(upper_w) / fsum(median_w)) as rise_db,
        10 * log10(fsum(median_w) / fsum(lower_w)) as fall_db
    from members
    join powers using (run_id, prediction_id, interferer_id)
    group by run_id, prediction_id, situation_id
)

select
    run_id,
    prediction_id,
    situation_id,
    interference_dbw,
    receiver_power_dbw - interference_dbw as sir_db,
    -- Within the hour every interferer rises 5 dB and falls 8 dB, and so does any sum of them.
    sqrt(du_signal_db * du_signal_db + du_hour_db * du_hour_db + fall_db * fall_db + 8 * 8)
        as sir_upper_decile_db,
    sqrt(dl_signal_db * dl_signal_db + dl_hour_db * dl_hour_db + rise_db * rise_db + 5 * 5)
        as sir_lower_decile_db
from wanted
left join sums using (run_id, prediction_id, situation_id)
