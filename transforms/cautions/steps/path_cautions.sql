-- The hours at which a path lies at the edge of what P.533 can tell.

-- A mode counts in full down to 3° and not at all below, so the field jumps there. These are the
-- paths on which the lowest mode, or the one that has just dropped out, is within 1° of that.
with f2_edges as (
    select run_id, path_hour_id
    from lowest_modes
    join path_hours using (run_id, path_hour_id)
    join paths using (run_id, path_id)
    where longest_hop(mirror_height_km) < dmax_km
        and near_3_deg(distance_km, lowest_f2_hops, mirror_height_km)
),

-- The E layer's edge matters only while a mode at that angle would set the path's MUF.
e_edges as (
    select run_id, path_hour_id
    from lowest_modes
    join path_hours using (run_id, path_hour_id)
    join paths using (run_id, path_id)
    join midpoints using (run_id, path_hour_id)
    join path_mufs using (run_id, path_hour_id)
    join method_choices using (run_id)
    where e_hop_limit_km is null
        and near_3_deg(distance_km, lowest_e_hops, 110)
        and foe_mhz / cosd(incidence(2, 110)) >= basic_muf_mhz
)

-- Beyond the cap foF2 is held while M(3000)F2 goes on falling.
select
    run_id, path_hour_id, 'R12' as caution_subject,
    format('R12 above {:g}, where the MUF starts to fall', fof2_r12_cap) as caution
from path_hours
join epochs using (run_id, epoch_id)
join method_choices using (run_id)
where r12 > fof2_r12_cap
union all
select run_id, path_hour_id, 'E mode', 'lowest E mode near the 3° edge, where the field jumps'
from e_edges
union all
select run_id, path_hour_id, 'F2 mode', 'lowest F2 mode near the 3° edge, where the field jumps'
from f2_edges
