-- Sunset and sunrise by P.1147 Appendix 1 §2, where `event` is their rough local time: 18 or 6.

-- Y, the day of the year with its fraction. Steps 1 and 2.
create macro event_day(day_number, lon, event) as day_number + (event - lon / 15) / 24;

-- M, the Sun's mean anomaly, in degrees. Step 3.
create macro mean_anomaly(y) as 0.9856 * y - 3.289;

-- L, the Sun's true longitude, in degrees. Step 4.
create macro sun_longitude(y) as
    mean_anomaly(y) + 1.916 * sind(mean_anomaly(y)) + 0.020 * sind(2 * mean_anomaly(y)) + 282.634;

-- x, the cosine of the Sun's hour angle at the event. Beyond ±1 there is no event. Steps 6 and 7.
create macro event_cosine(lat, l) as
    (cosd(90.8333) - 0.39782 * sind(l) * sind(lat))
    / (sqrt(1 - (0.39782 * sind(l)) ** 2) * cos_lat(lat));

-- S, the event's local mean time, within 12 hours of `event`. Steps 5 and 8.
create macro event_local_time(x, l, y, event) as event - 12 + wrap(
    (sign(event - 12) * degrees(acos(clamp(x, -1, 1))) + degrees(atan2(0.91746 * sind(l), cosd(l))))
        / 15 - 0.06571 * y - 6.622 - event + 12,
    24
);

-- S − B, not wrapped, and with no jump at the date line along a path from tx_lon.
create macro event_utc(local_time, lon, tx_lon) as
    local_time - (tx_lon + wrap(lon - tx_lon + 180, 360) - 180) / 15;

-- Lt in dB, from the hours after sunset and after sunrise. In a short night both curves apply,
-- and the larger holds. P.1147 Appendix 1 §1.
create macro hourly_loss(ts, tr) as case
    when ts <= -1 or tr >= 1 then 30
    when ts is not null then greatest(
        case when ts < 4 then 12.40 - 9.248 * ts + 2.892 * ts ** 2 - 0.3343 * ts ** 3 else 0 end,
        case when tr > -3 then 9.6 + 12.2 * tr + 5.62 * tr ** 2 + 0.86 * tr ** 3 else 0 end
    )
end;
