-- Every interferer of a situation has its signal. S/I is the wanted power over their sum, and its
-- deciles combine both sides' (P.842 Table 3, steps 4 to 10).
with levels as (
    select
        run_id, prediction_id, situation_id, interfering_prediction_id,
        du_interference_db, dl_interference_db,
        -- Relative to the stored sum, so that these add up to 1.
        case when one.interference_dbw is not null then
            exp((greatest(one.interference_dbw, -3000) - sir.interference_dbw) / 4.342944819)
        end as share,
        one.interference_dbw is not null as arrives
    from sir
    join situation_interferers using (run_id, situation_id)
    left join interfering_signals as one using (run_id, prediction_id, interferer_id)
),

sums as (
    select
        run_id, prediction_id, situation_id,
        count(*) - count(interfering_prediction_id) as lacking,
        bool_or(arrives) as interfered,
        sum(share) as shares,
        10 * log10(sum(share * exp(du_interference_db / 4.342944819))) as rise_db,
        -10 * log10(sum(share * exp(-dl_interference_db / 4.342944819))) as fall_db
    from levels
    group by run_id, prediction_id, situation_id
)

select
    run_id, prediction_id, situation_id, lacking, shares, sir_db,
    receiver_power_dbw - interference_dbw as expected_db
from sir
join signals using (run_id, prediction_id)
left join sums using (run_id, prediction_id, situation_id)
where lacking > 0
    or coalesce(interfered, false) != (interference_dbw is not null)
    or (sir_db is null) != (expected_db is null)
    or abs(shares - 1) > 0.001
    or abs(sir_db - expected_db) > 0.005
    or abs(sir_upper_decile_db - sqrt(du_signal_db ** 2 + fall_db ** 2 + 89)) > 0.005
    or abs(sir_lower_decile_db - sqrt(dl_signal_db ** 2 + rise_db ** 2 + 89)) > 0.005
