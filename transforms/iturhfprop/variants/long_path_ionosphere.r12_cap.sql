-- When: r12_cap_throughout
with maps as (
    from f2_maps(m3000f2_r12_cap := case when r12_cap_throughout then 160 end)
),

sun as (
    select ordinary_sun.* replace (program_r12(r12, r12_cap_throughout) as r12)
    from ordinary_sun
    join method_choices using (run_id)
)
