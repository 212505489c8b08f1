-- R0, the radius of the Earth in km.
create macro earth_radius_km() as 6371.009e0;

-- The cosine of a latitude, kept above zero so that a pole keeps its given longitude.
create macro cos_lat(lat) as greatest(cosd(lat), 1e-7);

-- How far east place 2 lies, as seen from place 1, in Earth radii.
create macro eastward(lon1, lat2, lon2) as cos_lat(lat2) * sind(lon2 - lon1);

-- How far north place 2 lies, as seen from place 1, in Earth radii.
create macro northward(lat1, lon1, lat2, lon2) as
    cos_lat(lat1) * sind(lat2) - sind(lat1) * cos_lat(lat2) * cosd(lon2 - lon1);

-- The sine of the arc between two places.
create macro sin_arc(lat1, lon1, lat2, lon2) as
    sqrt(eastward(lon1, lat2, lon2) ** 2 + northward(lat1, lon1, lat2, lon2) ** 2);

-- The shorter great-circle distance between two places, in km. It is at least 1 km.
create macro great_circle_km(lat1, lon1, lat2, lon2) as greatest(
    earth_radius_km() * atan2(
        sin_arc(lat1, lon1, lat2, lon2),
        sind(lat1) * sind(lat2) + cos_lat(lat1) * cos_lat(lat2) * cosd(lon2 - lon1)
    ),
    1
);

-- The bearing from place 1 to place 2. It is 0° if they coincide or are antipodes.
create macro bearing_towards(lat1, lon1, lat2, lon2) as case
    when sin_arc(lat1, lon1, lat2, lon2) < 1e-12 then 0
    else wrap(degrees(atan2(eastward(lon1, lat2, lon2), northward(lat1, lon1, lat2, lon2))), 360)
end;

-- How far from the Earth's axis a journey ends, in the plane of its first meridian.
create macro outward(lat, bearing, arc) as
    cos_lat(lat) * cos(arc) - sind(lat) * (sin(arc) * cosd(bearing));

-- The latitude reached along a bearing.
create macro lat_reached(lat, bearing, km) as degrees(atan2(
    sind(lat) * cos(km / earth_radius_km())
        + cos_lat(lat) * (sin(km / earth_radius_km()) * cosd(bearing)),
    sqrt(
        outward(lat, bearing, km / earth_radius_km()) ** 2
        + (sin(km / earth_radius_km()) * sind(bearing)) ** 2
    )
));

-- The longitude reached along a bearing.
create macro lon_reached(lat, lon, bearing, km) as wrap(
    lon + degrees(atan2(
        sin(km / earth_radius_km()) * sind(bearing), outward(lat, bearing, km / earth_radius_km())
    )) + 180,
    360
) - 180;

-- Latitude about a centred dipole whose pole is at 78.5° N and the given longitude.
create macro dipole_latitude(lat, lon, pole_lon) as degrees(asin(clamp(
    sind(lat) * sind(78.5) + cosd(lat) * cosd(78.5) * cosd(lon - pole_lon), -1, 1
)));

-- Geomagnetic latitude for HF, about the pole at 78.5° N, 68.2° W. P.533 §5.2.2.
create macro geomagnetic_latitude(lat, lon) as dipole_latitude(lat, lon, -68.2);
