-- P.842 §7.2. Each estimate of R is made from the same estimate of BPR.
select
    run_id,
    network_id,
    epoch_id,
    hour_utc,
    grade,
    max(bpr_lower_pct) as r_lower_pct,
    100 * (1 - product(1 - bpr_upper_pct::double / 100)) as r_upper_pct
from basic_path_reliability
group by run_id, network_id, epoch_id, hour_utc, grade
