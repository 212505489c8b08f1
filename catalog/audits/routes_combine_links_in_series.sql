-- A route's reliability is the product of its links' (F.2263 §5.5). Its BPR runs from the product
-- of their BRRs to the least of them (P.842 §7.1).
with expected as (
    select
        run_id, route_id, epoch_id, hour_utc, grade,
        product(best_bcr_pct::double) / 100 ** (count(*) - 1) as expected_pct,
        product(brr_pct::double) / 100 ** (count(*) - 1) as expected_lower_pct,
        min(brr_pct) as expected_upper_pct
    from route_links
    join link_reliability using (run_id, network_id, circuit_id)
    group by run_id, route_id, epoch_id, hour_utc, grade
)

select
    run_id, route_id, epoch_id, hour_utc, grade, series_reliability_pct, expected_pct,
    bpr_lower_pct, expected_lower_pct, bpr_upper_pct, expected_upper_pct
from expected
full join route_reliability using (run_id, route_id, epoch_id, hour_utc, grade)
full join basic_path_reliability using (run_id, route_id, epoch_id, hour_utc, grade)
where (
    abs(series_reliability_pct - expected_pct) <= 0.005
    and abs(bpr_lower_pct - expected_lower_pct) <= 0.005
    and bpr_upper_pct = expected_upper_pct
) is not true
