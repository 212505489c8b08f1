-- R runs from the highest lower BPR to the chance that not all paths fail (P.842 §7.2).
with expected as (
    select
        run_id, network_id, epoch_id, hour_utc, grade,
        max(bpr_lower_pct) as expected_lower_pct,
        100 - 100 * product((100 - bpr_upper_pct::double) / 100) as expected_upper_pct
    from basic_path_reliability
    group by run_id, network_id, epoch_id, hour_utc, grade
)

select
    run_id, network_id, epoch_id, hour_utc, grade,
    r_lower_pct, expected_lower_pct, r_upper_pct, expected_upper_pct
from communications_reliability
full join expected using (run_id, network_id, epoch_id, hour_utc, grade)
where r_lower_pct is distinct from expected_lower_pct
    or abs(r_upper_pct - expected_upper_pct) > 0.005
