-- When: absorption_along_mode, six_hop_limit
-- The table's rows change.
-- Where each mode's own ray crosses 90 km follows from the mode, so that is in `mode_crossings`.
with rays as (
    select ordinary_rays.*
    from ordinary_rays
    join method_choices using (run_id)
    where point != 'penetration' or not (absorption_along_mode or (six_hop_limit and hops > 6))
)
