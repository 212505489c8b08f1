-- The mode that brings the most power to the receiver, and the angle at which it leaves the ground.

-- All the other terms of equation (37) are the same for every mode of a prediction.
with strongest as (
    select
        run_id, prediction_id,
        arg_max(mode_id, ((field_strength_dbuv_m + rx_gain_dbi)::float, -mode_id)) as mode_id
    from mode_signals
    group by run_id, prediction_id
),

-- P.533 §5.3: beyond 9,000 km there is only the composite mode.
composite as (
    select run_id, prediction_id, fm_hops, elevation_deg
    from requests
    join path_hours using (run_id, path_hour_id)
    join paths using (run_id, path_id)
    join long_paths using (run_id, path_id)
    where distance_km > 9000
)

select
    run_id, prediction_id,
    case when fm_hops is null then layer::varchar else 'composite' end as strongest_layer,
    coalesce(fm_hops, hops) as strongest_hops,
    coalesce(composite.elevation_deg, modes.elevation_deg) as take_off_deg
from requests
left join strongest using (run_id, prediction_id)
left join modes using (run_id, mode_id)
left join composite using (run_id, prediction_id)
where mode_id is not null or fm_hops is not null
