-- A path's basic MUF is the higher of those of its lowest-order E and F2 modes (P.533 §3.1).
with lowest_order as (
    select run_id, path_hour_id, arg_min(basic_muf_mhz, hops) as layer_mhz
    from modes
    join mode_mufs using (run_id, mode_id)
    group by run_id, path_hour_id, layer
),

highest as (
    select run_id, path_hour_id, max(layer_mhz) as expected_mhz
    from lowest_order
    group by run_id, path_hour_id
)

select run_id, path_hour_id, basic_muf_mhz, expected_mhz
from path_mufs
join highest using (run_id, path_hour_id)
where abs(basic_muf_mhz - expected_mhz) > 0.001
