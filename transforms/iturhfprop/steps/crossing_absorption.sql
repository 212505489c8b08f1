-- When: absorption_along_mode
-- P.533 §5.2.2, as in `noon_absorption` and `absorption`, but where each mode's own ray crosses 90 km.
with places as (
    select run_id, mode_id, ordinal, epoch_id, hour_utc, lat, lon, dip100_deg
    from mode_crossings
    join modes using (run_id, mode_id)
    join path_hours using (run_id, path_hour_id)
),

entries as materialized (
    select
        run_id, mode_id, ordinal, solar_zenith_deg,
        e_critical_frequency(lat, declination_deg, solar_zenith_deg, since_sunset_h, r12) as foe_mhz,
        noon_zenith(
            lat,
            case when sun_by_formula then program_noon_declination(month, lon) else declination_deg end
        ) as noon_zenith_deg,
        northern_month(month, lat) as figure_3_month,
        case when atnoon_unshifted then month else figure_3_month end as figure_1_month,
        least(abs(lat), 69.99) as figure_lat,
        least(abs(modified_dip(dip100_deg, lat)), 70) as figure_dip
    from program_sun('places')
    left join (select run_id, sun_by_formula, atnoon_unshifted from method_choices) using (run_id)
),

-- Figure 1 is tabulated at every 2.5°, and is linear between.
figure_1 as (
    select
        month as figure_1_month, abs_lat_deg,
        noon_absorption_factor as at_row,
        (lead(noon_absorption_factor) over (partition by month order by abs_lat_deg) - at_row) / 2.5
            as per_degree
    from noon_absorption_curves
),

-- Figure 3 is a polynomial on each side of a break, in the dip scaled to run from −1 to 1.
figure_3 as (
    select
        month as figure_3_month, dip_break_deg,
        list(coefficient::double order by power desc) filter (dip_segment = 'below') as below_break,
        list(coefficient::double order by power desc) filter (dip_segment = 'above') as above_break
    from absorption_exponent_curves
    group by month, dip_break_deg
),

read_off as materialized (
    select
        run_id, mode_id, ordinal, solar_zenith_deg, foe_mhz, noon_zenith_deg,
        at_row + per_degree * (figure_lat - abs_lat_deg) as noon_absorption_factor,
        case
            when figure_dip > dip_break_deg then 2 * (figure_dip - dip_break_deg) / (70 - dip_break_deg)
            else 2 * figure_dip / dip_break_deg
        end - 1 as u,
        list_reduce(
            case when figure_dip > dip_break_deg then above_break else below_break end,
            lambda so_far, coefficient: so_far * u + coefficient
        ) as absorption_exponent
    from entries
    left join figure_1
        on figure_1.figure_1_month = entries.figure_1_month
        and abs_lat_deg = 2.5 * floor(figure_lat / 2.5)
    left join figure_3 using (figure_3_month)
)

select
    run_id, mode_id, ordinal, noon_zenith_deg, noon_absorption_factor, absorption_exponent,
    solar_zenith_deg, foe_mhz,
    noon_absorption_factor * diurnal_factor(least(solar_zenith_deg, 102), absorption_exponent)
        / diurnal_factor(noon_zenith_deg, absorption_exponent) as absorption_factor  -- (20), (21)
from read_off
