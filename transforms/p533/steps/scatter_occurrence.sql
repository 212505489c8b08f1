-- P.533 Appendix 1 §3: how often the equatorial F region scatters, at each point of Table 1d.
with hours as materialized (
    select distinct run_id, path_hour_id
    from requests
    join digital_windows using (run_id, circuit_id)
),

places as (
    select
        run_id, path_hour_id, point_id, dip100_deg, r12, month,
        local_mean_time(utc_time(hour_utc, minute_past_hour), lon) as local_time_h
    from hours
    join ionosphere using (run_id, path_hour_id)
    join points using (run_id, point_id)
    join magnetic_field using (run_id, point_id)
    join path_hours using (run_id, path_hour_id)
    join epochs using (run_id, epoch_id)
    join method_choices using (run_id)
)

select
    run_id, path_hour_id, point_id, local_time_h,
    scatter_by_dip(dip100_deg) as scatter_dip_factor,
    scatter_by_time(local_time_h) as scatter_time_factor,
    scatter_by_r12(r12) as scatter_sunspot_factor,
    scatter_by_month(month) as scatter_month_factor,
    100 * scatter_dip_factor * scatter_time_factor * scatter_sunspot_factor * scatter_month_factor
        as scatter_probability_pct
from places
