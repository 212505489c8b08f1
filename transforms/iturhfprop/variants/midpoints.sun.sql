-- When: hour_early, r12_cap_throughout, night_foe, sun_by_formula
with sun as (
    from program_sun('f2_layer')
)
