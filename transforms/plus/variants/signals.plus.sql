-- When: averages_hours
-- Sunrise drifts through a month, and the maps mistime openings. So an hour has half the weight,
-- and those on either side a quarter each. An hour with no signal adds nothing.
with weighed_hours as (
    select
        run_id, prediction_id, own_hour_dbuv_m, own_hour_power_dbw,
        case hours_later when 0 then 0.5 else 0.25 end as weight
    from averaged_hours
),

averages as (
    select
        run_id, prediction_id,
        40 * log10(sum(weight * root_amplitude(own_hour_dbuv_m))) as field_strength_dbuv_m,
        40 * log10(sum(weight * root_amplitude(own_hour_power_dbw))) as receiver_power_dbw
    from weighed_hours
    group by run_id, prediction_id
),

levels as (
    select run_id, prediction_id, es_dbuv_m, field_strength_dbuv_m, receiver_power_dbw
    from averages
    left join mode_sums using (run_id, prediction_id)
)
