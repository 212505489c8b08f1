-- The latitude at which the great circle through two places crosses a meridian, in degrees.
create macro lat_on_arc(lon, lat1, lon1, lat2, lon2) as degrees(atan(
    (tan(radians(lat1)) * sind(lon2 - lon) + tan(radians(lat2)) * sind(lon - lon1))
    / sind(lon2 - lon1)
));

-- Whether a place lies in ITU Region 2, between lines C and B of the Radio Regulations' Article 5.
create macro in_region_2(lat, lon) as case
    when lon >= 165 or lon < -169 then lat <= lat_on_arc(lon, 50, 165, 65.5, -169)
        and lat >= greatest(lat_on_arc(lon, 50, 165, 10, -170), 10)
    when lon < -120 then lat >= 10
    when lon <= -50 then true
    when lon <= -10 then lat >= lat_on_arc(lon, 40, -50, 72, -10)
        or lon <= -20 and lat <= lat_on_arc(lon, 40, -50, -10, -20)
    else false
end;
