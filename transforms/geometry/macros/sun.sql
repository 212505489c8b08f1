-- The time that a prediction is for, in hours UTC.
create macro utc_time(hour_utc, minute_past_hour) as hour_utc + minute_past_hour / 60;

-- Local mean time in hours, never rounded.
create macro local_mean_time(utc_h, lon) as wrap(utc_h + lon / 15, 24);

-- η, the Sun's angle west of the meridian, in degrees.
create macro hour_angle(utc_h, lon, equation_of_time_min) as
    15e0 * utc_h + lon + equation_of_time_min / 4 - 180;

-- χ, the Sun's angle from the zenith, in degrees.
create macro solar_zenith(lat, declination, hour_angle_deg) as degrees(acos(clamp(
    sind(lat) * sind(declination) + cosd(lat) * cosd(declination) * cosd(hour_angle_deg), -1, 1
)));

-- χ at local noon, in degrees.
create macro noon_zenith(lat, declination) as abs(lat - declination);

-- The hours since the Sun set. It is null where the Sun does not rise that day.
create macro hours_since_sunset(lat, declination, hour_angle_deg) as wrap(
    (hour_angle_deg - nullif(degrees(acos(clamp(
        -(sind(lat) * sind(declination)) / greatest(cosd(lat) * cosd(declination), 1e-7), -1, 1
    ))), 0)) / 15,
    24
);

-- The month that has the same season in the north. The equator counts as north.
create macro northern_month(month, lat) as
    case when lat < 0 then (month + 5) % 12 + 1 else month end;

-- The hemisphere of a latitude. The equator counts as north.
create macro hemisphere_of(lat) as case when lat < 0 then 'south' else 'north' end;

-- The season of P.1239 and P.1240, whose northern winter is November to February.
create macro local_season(month, lat) as case
    when northern_month(month, lat) in (11, 12, 1, 2) then 'winter'
    when northern_month(month, lat) in (5, 6, 7, 8) then 'summer'
    else 'equinox'
end;
