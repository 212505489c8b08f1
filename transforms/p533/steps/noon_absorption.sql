-- P.533 §5.2.2, Figures 1 and 3: the parts of the absorption that hold all day.
with days as materialized (
    select distinct run_id, path_id, epoch_id
    from lowest_modes
    join path_hours using (run_id, path_hour_id)
),

-- Later editions take the absorption where the ray crosses 90 km, and P.533-9 at Table 1d's points.
places as (
    select
        run_id, path_id, point_id, lat, lon,
        case exponent_dip_height_km when 100 then dip100_deg else dip300_deg end as dip_deg
    from points
    join magnetic_field using (run_id, point_id)
    join method_choices using (run_id)
    where case
        when absorption_at_penetration_points then point = 'penetration'
        else point in ('M', 'T+1000', 'R-1000', 'T+d0/2', 'R-d0/2')
    end
),

-- South of the equator, both figures are entered with the month shifted by six.
entries as materialized (
    select
        run_id, path_id, epoch_id, point_id,
        noon_zenith(lat, declination_deg) as noon_zenith_deg,
        northern_month(month, lat) as figure_1_month,
        northern_month(month, lat) as figure_3_month,
        least(abs(lat), 69.99) as figure_lat,
        least(abs(modified_dip(dip_deg, lat)), 70) as figure_dip
    from days
    join places using (run_id, path_id)
    join epochs using (run_id, epoch_id)
    join mid_month_sun using (month)
),

-- Figure 1 is tabulated at every 2.5°, and is linear between.
figure_1 as (
    select
        run_id, path_id, epoch_id, point_id,
        below.noon_absorption_factor + (figure_lat - below.abs_lat_deg) / 2.5
            * (above.noon_absorption_factor - below.noon_absorption_factor) as noon_absorption_factor
    from entries
    join noon_absorption_curves as below
        on below.month = figure_1_month and below.abs_lat_deg = 2.5 * floor(figure_lat / 2.5)
    join noon_absorption_curves as above
        on above.month = figure_1_month and above.abs_lat_deg = 2.5 * floor(figure_lat / 2.5) + 2.5
),

-- Figure 3 is a polynomial on each side of a break, in the dip scaled to run from −1 to 1.
figure_3 as (
    select
        run_id, path_id, epoch_id, point_id,
        sum(coefficient * case dip_segment
            when 'below' then 2 * figure_dip / dip_break_deg - 1
            else 2 * (figure_dip - dip_break_deg) / (70 - dip_break_deg) - 1
        end ** power) as absorption_exponent
    from entries
    join absorption_exponent_curves on month = figure_3_month
    where (dip_segment = 'above') = (figure_dip > dip_break_deg)
    group by run_id, path_id, epoch_id, point_id
)

select
    run_id, path_id, epoch_id, point_id, noon_zenith_deg, noon_absorption_factor,
    absorption_exponent
from entries
join figure_1 using (run_id, path_id, epoch_id, point_id)
join figure_3 using (run_id, path_id, epoch_id, point_id)
