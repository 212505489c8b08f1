-- When: r12_cap_throughout
with maps as (
    from f2_maps(m3000f2_r12_cap := case when r12_cap_throughout then 160 end)
)
