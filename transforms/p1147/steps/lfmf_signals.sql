-- P.1147 §2.7, §3 and Appendix 1 §1: the field strength at each hour.

-- An hour belongs to the night whose middle is nearest to it.
with hours as (
    select
        run_id, lfmf_prediction_id, lfmf_night_id,
        wrap(hour_utc - sunset_utc::double - night_h / 2 + 12, 24) - 12 as from_middle_h,
        from_middle_h + night_h / 2 as after_sunset_h,
        from_middle_h - night_h / 2 as after_sunrise_h
    from lfmf_requests
    join lfmf_sun using (run_id, lfmf_night_id)
),

losses as (
    select *, hourly_loss(after_sunset_h, after_sunrise_h) as lt_db  -- Appendix 1 §1
    from hours
)

-- The excesses of §3 hold only at night.
select
    run_id, lfmf_prediction_id, lfmf_night_id, after_sunset_h, after_sunrise_h, lt_db,
    reference_field_strength_dbuv_m - lt_db as field_strength_dbuv_m,  -- Equation (1)
    case when lt_db < 30 then field_strength_dbuv_m + excess10_db end as field_strength10_dbuv_m,
    case when lt_db < 30 then field_strength_dbuv_m + excess1_db end as field_strength1_dbuv_m
from losses
join lfmf_references using (run_id, lfmf_night_id)
