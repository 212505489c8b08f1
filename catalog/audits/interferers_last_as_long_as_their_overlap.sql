-- An interferer's situations last as long as its pair's overlap, both those that it has alone and
-- those that it shares with others.
with lasting as (
    select
        run_id, member.interferer_id, epoch_id,
        sum(minutes) filter (situations.interferer_id is not null) as alone_minutes,
        sum(minutes) filter (situations.interferer_id is null) as shared_minutes
    from situation_interferers as member
    join situations using (run_id, situation_id)
    where minutes is not null
    group by all
)

select run_id, interferer_id, epoch_id, monthly_overlap_minutes, alone_minutes, shared_minutes
from requirement_pairs
full join lasting using (run_id, interferer_id, epoch_id)
where alone_minutes is distinct from monthly_overlap_minutes
    or shared_minutes is distinct from monthly_overlap_minutes
