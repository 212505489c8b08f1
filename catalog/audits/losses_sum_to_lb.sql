-- A mode's loss terms sum to Lb (P.533 equation 18).
with sums as (
    select
        run_id, prediction_id, mode_id, lb_db,
        lbf_db::double + li_db + lm_db + lg_db + lh_db + lz_db as expected_db
    from mode_losses
    join fixed_losses using (run_id, mode_id)
)

select run_id, prediction_id, mode_id, lb_db, expected_db
from sums
where abs(lb_db - expected_db) > 0.005
