-- c, the time that ITURHFProp takes for the Sun and the noise, in hours UTC.
create macro program_clock(utc_h, an_hour_early) as
    case when an_hour_early then wrap(utc_h - 1, 24) else utc_h end;

-- Z, ITURHFProp's time zone: lon/15° with the fraction dropped towards zero.
create macro program_time_zone(lon) as sign(lon) * floor((abs(lon) + 0.0001) / 15);

-- y, the day of the year for ITURHFProp's Sun. It is the month's 15th, but June's 16th.
create macro program_day(month, utc_h) as
    [15, 46, 74, 105, 135, 167, 196, 227, 258, 288, 319, 349][month] + utc_h / 24;

-- δ by ITURHFProp's short formula, in degrees.
create macro program_declination(y) as degrees(asin(
    sind(23.45) * sind(0.98565327 * (y - 2) + 0.957584 * sind(0.98565327 * (y - 2)) - 78.746118)
));

-- e, the Sun's angle from the nearer equinox in ITURHFProp's short formula, in degrees.
create macro program_equinox_angle(y) as wrap(0.98565327 * (y - 80) + 90, 180) - 90;

-- The equation of time by ITURHFProp's short formula, in minutes.
create macro program_equation_of_time(y) as 3.98891967 * (
    program_equinox_angle(y) - degrees(atan(cosd(23.45) * tan(radians(program_equinox_angle(y)))))
    - 1.915169 * sind(0.98565327 * (y - 2))
);

-- The time of a meridian's noon, in hours UTC.
create macro solar_noon(lon, equation_of_time_min) as
    wrap(12 - lon / 15 - equation_of_time_min / 60, 24);

-- δ by ITURHFProp's short formula, at a meridian's own noon, in degrees.
create macro program_noon_declination(month, lon) as program_declination(
    program_day(month, solar_noon(lon, program_equation_of_time(program_day(month, 12))))
);

-- R12 where ITURHFProp caps it at 160, and P.533 does not.
create macro program_r12(r12, is_capped) as case when is_capped then least(r12, 160) else r12 end;

-- Whether ITURHFProp takes a place to be in polar night, and so leaves out foE's decay.
create macro program_polar_night(lat, month) as
    case when lat > 72.5622 then month in (11, 12, 1) else month in (5, 6, 7) end;

-- The Sun, and all that foE needs, as ITURHFProp's switches have them: a row for each of `places`,
-- which has a run_id, an epoch_id, an hour_utc, a lat and a lon.
create macro program_sun(places) as table
    with clocks as materialized (
        select
            run_id, epoch_id, hour_utc, month, night_foe,
            program_r12(r12, r12_cap_throughout) as r12,
            utc_time(hour_utc, minute_past_hour) as utc_h,
            program_clock(utc_h, hour_early) as clock_h,
            case when sun_by_formula then program_day(month, clock_h) end as y,
            declination_deg as tabled_declination_deg,
            equation_of_time_min as tabled_equation_min
        from epochs
        join mid_month_sun using (month)
        join method_choices using (run_id)
        cross join range(24) as hours(hour_utc)
    ),
    positions as materialized (
        select
            run_id, epoch_id, hour_utc, month, night_foe, r12, utc_h, clock_h,
            coalesce(program_declination(y), tabled_declination_deg) as declination_deg,
            coalesce(program_equation_of_time(y), tabled_equation_min) as equation_of_time_min
        from clocks
    ),
    angles as (
        select
            *,
            hour_angle(clock_h, lon, equation_of_time_min) as hour_angle_deg,
            solar_noon(lon, equation_of_time_min) as noon_h,
            (cosd(90.833) - sind(lat) * sind(declination_deg))
                / (cos_lat(lat) * cosd(declination_deg)) as cos_half_day
        from query_table(places)
        left join positions using (run_id, epoch_id, hour_utc)
    ),
    half_days as (
        select
            *,
            case when abs(cos_half_day) <= 1 then degrees(acos(cos_half_day)) / 15 end as half_day_h
        from angles
    )
    select
        *,
        local_mean_time(clock_h, lon) as local_time_h,
        solar_zenith(lat, declination_deg, hour_angle_deg) as solar_zenith_deg,
        wrap(noon_h - half_day_h, 24) as sunrise_h,
        wrap(noon_h + half_day_h, 24) as sunset_h,
        -- With night_foe the hours since sunset go by the maps' time, and not by the clock.
        case
            when not night_foe then hours_since_sunset(lat, declination_deg, hour_angle_deg)
            when program_polar_night(lat, month) then null
            when wrap(utc_h - sunset_h, 24) < 24 - 2 * half_day_h then wrap(utc_h - sunset_h, 24)
            else 0
        end as since_sunset_h
    from half_days;
