-- A path's sea gain and polarisation loss are the sums of its terminals' (P.1147 §2.3, §2.4).
with gains as (
    select run_id, lfmf_night_id, sum(greatest(g0_db - c1_db - c2_db, 0)) as expected_gain_db
    from lfmf_sea_gains
    group by run_id, lfmf_night_id
),

losses as (
    select run_id, lfmf_night_id, sum(terminal_lp_db) as expected_loss_db
    from lfmf_polarisation
    group by run_id, lfmf_night_id
)

select run_id, lfmf_night_id, sea_gain_db, expected_gain_db, lp_db, expected_loss_db
from lfmf_references
left join gains using (run_id, lfmf_night_id)
left join losses using (run_id, lfmf_night_id)
where abs(sea_gain_db - coalesce(expected_gain_db, 0)) > 0.005
    or abs(lp_db - coalesce(expected_loss_db, 0)) > 0.005
