-- Φ, about the dipole's pole at 78.5° N, 69° W. P.1147 Fig. 17.
create macro lfmf_geomagnetic_latitude(lat, lon) as dipole_latitude(lat, lon, -69);

-- The elevation of a single hop, which is 0° where the Earth is in its way. P.1147 Annex 1.
create macro one_hop_elevation(distance_km, height_km) as greatest(degrees(atan2(
    cos(half_arc(distance_km)) - earth_radius_km() / (earth_radius_km() + height_km),
    sin(half_arc(distance_km))
)), 0);

-- The field of a monopole over perfect ground, less a factor that cancels in its gain.
create macro monopole_pattern(height_wavelengths, elevation_deg) as
    (cos(2 * pi() * height_wavelengths * sind(elevation_deg)) - cos(2 * pi() * height_wavelengths))
    / cosd(elevation_deg);

-- |1 + Rv| / (2 sin Δ), for the Fresnel coefficient Rv of ground whose permittivity is re − j im.
-- Here x − j im is that less cos² Δ, whose complex root the denominator takes.
create macro fresnel_field(re, im, x, elevation_deg) as sqrt(re ** 2 + im ** 2) / sqrt(
    (re * sind(elevation_deg) + sqrt((sqrt(x ** 2 + im ** 2) + x) / 2)) ** 2
    + (im * sind(elevation_deg) + sqrt((sqrt(x ** 2 + im ** 2) - x) / 2)) ** 2
);

-- The field of a vertical antenna over ground of a permittivity and a conductivity in S/m.
create macro field_over_ground(elevation_deg, f_khz, permittivity, conductivity) as fresnel_field(
    permittivity, 1.8e7 * conductivity / f_khz, permittivity - cosd(elevation_deg) ** 2,
    elevation_deg
);

-- θ, the path's angle from magnetic east or west, from −90° to 90°. P.1147 §2.4.
create macro from_magnetic_east(bearing, declination) as wrap(bearing - declination, 180) - 90;

-- Lp of one terminal at MF, in dB. It dips just below zero near θ = ±90°. P.1147 (8).
create macro polarisation_loss(dip, theta) as
    case when abs(dip) <= 45 then 180 / sqrt(36 + theta ** 2 + dip ** 2) - 2 else 0 end;
