-- Es is the power sum of the modes that count, and null exactly where none does (P.533 equation 27).
with sums as (
    select
        run_id, prediction_id,
        max(field_strength_dbuv_m)::double as strongest_dbuv_m,
        sum(exp(field_strength_dbuv_m * (ln(10) / 10))) as total
    from mode_signals
    group by run_id, prediction_id
),

expected as (
    select
        run_id, prediction_id,
        case when total > 1e-300 then 10 * log10(total) else strongest_dbuv_m end as expected_dbuv_m,
        -- Below −3,000 dB the sum is too small to hold. Nine modes add at most 9.6 dB to the best.
        case when total > 1e-300 then 0.005 else 9.6 end as tolerance_db
    from sums
)

select run_id, prediction_id, es_dbuv_m, expected_dbuv_m
from signals
left join expected using (run_id, prediction_id)
where abs(es_dbuv_m - expected_dbuv_m) > tolerance_db
    or (es_dbuv_m is null) != (expected_dbuv_m is null)
