-- When: fl_evening_and_september
-- September has no winter anomaly in the north.
with factors as (
    select ordinary_factors.* replace (
        case
            when fl_evening_and_september and hemisphere = 'north' and month = 9 then 1
            else winter_anomaly_factor
        end as winter_anomaly_factor
    )
    from ordinary_factors
    join entries using (run_id, path_id, epoch_id)
    join method_choices using (run_id)
),

-- The hour tr takes its decayed value even where that is lower, so its own value starts no decay.
decay_starts as (
    select ordinary_decay_starts.*
    from ordinary_decay_starts
    join method_choices using (run_id)
    where not (fl_evening_and_september and start_t = 0 and w is null)
),

lowered as (
    select run_id, path_id, epoch_id, dusk_hour as hour_utc, start_mhz as lowered_mhz
    from decay_starts
    join method_choices using (run_id)
    where fl_evening_and_september and start_t = 0
)

select
    run_id, path_id, epoch_id, hour_utc, point_id, fg_mhz, fm_mhz, gyro300_mhz, sunlight_sum,
    season_factor, winter_anomaly_factor, day_fl_mhz, night_fl_mhz,
    coalesce(lowered_mhz, greatest(undecayed_mhz, decaying_mhz)) as fl_mhz
from lower_edges
left join decays using (run_id, path_id, epoch_id, hour_utc)
left join lowered using (run_id, path_id, epoch_id, hour_utc)
