-- Each MUF lies between its deciles, and the operational MUF between the OWF and the HPF
-- (P.533 §3.6, §3.7).
with mufs as (
    select
        run_id, 'mode_mufs' as table_name, null as path_hour_id, mode_id,
        muf90_mhz as lower_mhz, basic_muf_mhz as median_mhz, muf10_mhz as upper_mhz
    from mode_mufs
    union all
    select run_id, 'path_mufs', path_hour_id, null, muf90_mhz, basic_muf_mhz, muf10_mhz
    from path_mufs
    union all
    select run_id, 'operational_mufs', path_hour_id, null, owf_mhz, operational_muf_mhz, hpf_mhz
    from operational_mufs
)

select run_id, table_name, path_hour_id, mode_id, lower_mhz, median_mhz, upper_mhz
from mufs
where median_mhz not between lower_mhz and upper_mhz
