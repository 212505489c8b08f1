-- When: r12_cap_throughout
with rays as materialized (
    select ordinary_rays.* replace (program_r12(r12, r12_cap_throughout) as r12)
    from ordinary_rays
    join method_choices using (run_id)
)
