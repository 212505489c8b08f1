-- When: f2_heights
-- Beyond dmax, R − 1000 is among the points that may set the mirror. T + 1000 is not.
with f2_mirrors as (
    select
        run_id, path_hour_id,
        f2_mirror_height(arg_min(m3000f2, fof2_mhz)) as f2_height_km  -- Equation (2)
    from ionosphere
    join points using (run_id, point_id)
    join lowest_modes using (run_id, path_hour_id)
    join method_choices using (run_id)
    where point in ('M', 'T+d0/2', 'R-d0/2')
        or (f2_heights and control_point_count = 5 and point = 'R-1000')
    group by run_id, path_hour_id
)
