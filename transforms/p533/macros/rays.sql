-- i, a ray's angle of incidence at a height, in degrees. P.533 (12).
create macro incidence(elevation_deg, height_km) as
    degrees(asin(earth_radius_km() / (earth_radius_km() + height_km) * cosd(elevation_deg)));

-- Half the angle that a hop takes up at the Earth's centre, in radians.
create macro half_arc(hop_km) as hop_km / (2 * earth_radius_km());

-- Δ, the elevation of a hop off a plane mirror, in degrees. P.533 (13).
create macro elevation(hop_km, height_km) as degrees(atan(
    (cos(half_arc(hop_km)) - earth_radius_km() / (earth_radius_km() + height_km))
    / sin(half_arc(hop_km))
));

-- p′, the virtual slant range, in km. P.533 (19).
create macro slant_range(hops, hop_km, elevation_deg) as
    2 * earth_radius_km() * hops * sin(half_arc(hop_km))
    / cos(radians(elevation_deg) + half_arc(hop_km));

-- The ground distance from a terminal to where its ray reaches a height, in km.
create macro ground_reach(elevation_deg, height_km) as
    earth_radius_km() * radians(90 - elevation_deg - incidence(elevation_deg, height_km));

-- The hop that leaves the ground at 3°, in km. P.533 §3.5.1.1.
create macro longest_hop(height_km) as 2 * ground_reach(3, height_km);

-- How far from the transmitter a ray crosses 90 km, counting its crossings from 0. P.533 §5.2.2.
create macro crossing_km(hop_km, ordinal, mirror_height_km) as
    hop_km * ((ordinal + 1) // 2)
    + (1 - 2 * (ordinal % 2)) * ground_reach(elevation(hop_km, mirror_height_km), 90);
