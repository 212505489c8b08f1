-- When: fading_north_only
-- Three points are tested: those of Table 1d, or beyond 9,000 km the mid-point and where the first
-- and the last hop behind fL rise through 90 km.
with tested_points as (
    select run_id, path_id, geomagnetic_latitude(mid_lat, mid_lon) as geomagnetic_lat_deg
    from paths
    where distance_km > 2000
    union all
    select run_id, path_id, geomagnetic_lat_deg
    from points
    join paths using (run_id, path_id)
    where case
        when distance_km > 9000
            then point = 'long-path penetration' and ordinal in (0, 2 * hops - 2)
        else point in ('T+1000', 'R-1000')
    end
),

northern_paths as (
    select run_id, path_id, max(geomagnetic_lat_deg) >= 60 as reaches_60_north
    from tested_points
    group by run_id, path_id
),

fading_entries as materialized (
    select ordinary_fading_entries.* replace (
        case
            when fading_north_only then coalesce(reaches_60_north, false)
            else high_latitude
        end as high_latitude
    )
    from ordinary_fading_entries
    join requests using (run_id, prediction_id)
    join path_hours using (run_id, path_hour_id)
    join method_choices using (run_id)
    left join northern_paths using (run_id, path_id)
)
