-- The field strength is Es up to 7,000 km, El beyond 9,000 km, and their blend between
-- (P.533 equation 36).
with weights as (
    select run_id, path_hour_id, (distance_km - 7000) / 2000 as weight
    from path_hours
    join paths using (run_id, path_id)
),

blends as (
    select
        run_id, prediction_id, es_dbuv_m, el_dbuv_m, field_strength_dbuv_m,
        case
            when weight <= 0 then es_dbuv_m
            when weight > 1 then el_dbuv_m
            else 100 * log10(
                (1 - weight) * coalesce(pow(10, es_dbuv_m / 100), 0)
                + weight * pow(10, el_dbuv_m / 100)
            )
        end as expected_dbuv_m
    from signals
    join weights using (run_id, path_hour_id)
    left join long_path_signals using (run_id, prediction_id)
)

select run_id, prediction_id, es_dbuv_m, el_dbuv_m, field_strength_dbuv_m, expected_dbuv_m
from blends
where abs(field_strength_dbuv_m - expected_dbuv_m) > 0.005
    or (field_strength_dbuv_m is null) != (expected_dbuv_m is null)
