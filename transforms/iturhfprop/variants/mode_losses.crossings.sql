-- When: absorption_along_mode
-- One fL serves the whole mode: the mean over its points of Table 1d.
with mode_gyros as (
    select run_id, mode_id, avg(longitudinal_gyro_mhz) as gyro_mhz
    from modes
    join ionosphere using (run_id, path_hour_id)
    join points using (run_id, point_id)
    join magnetic_field using (run_id, point_id)
    where in_table_1d(layer, point)
    group by run_id, mode_id
),

-- A run has either the ordinary points or the crossings of each mode's own ray.
absorption_points as materialized (
    select run_id, mode_id, absorption_factor, foe_mhz, gyro_mhz
    from ordinary_absorption_points
    union all
    select run_id, mode_id, absorption_factor, foe_mhz, gyro_mhz
    from crossing_absorption
    join mode_gyros using (run_id, mode_id)
)
