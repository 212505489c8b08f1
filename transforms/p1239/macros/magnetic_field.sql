-- The sum within a Gauss-normalised Legendre function of degree n and order n − k, at s = sin lat.
create macro legendre_series(n, k, s) as
    s ** k
    - k * (k - 1) / (2 * (2 * n - 1)) * s ** greatest(k - 2, 0)
    + k * (k - 1) * (k - 2) * (k - 3) / (8 * (2 * n - 1) * (2 * n - 3)) * s ** greatest(k - 4, 0)
    - case when k = 6 then 5 / 231 else 0 end;

-- P(n, m), the Gauss-normalised Legendre function, up to the sixth degree.
create macro legendre(n, m, lat) as
    cos_lat(lat) ** m * legendre_series(n::integer, greatest(n - m, 0)::integer, sind(lat));

-- The field of 1960 at the ground, in gauss: a row for each harmonic at each of `places`,
-- which has a lat and a lon. P.1239.
create macro field_harmonics(places) as table
    select
        place.*,
        degree,
        legendre(degree, harmonic_order, lat) as p,
        g_gauss * cosd(harmonic_order * lon) + h_gauss * sind(harmonic_order * lon) as in_phase,
        (degree + 1) * p * in_phase as down,
        -- The derivative of P(n, m) with colatitude follows from P(n, m + 1).
        in_phase * (
            harmonic_order * sind(lat) / cos_lat(lat) * p
            - (degree - harmonic_order) * legendre(degree, harmonic_order + 1, lat)
        ) as north,
        harmonic_order * p / cos_lat(lat)
            * (g_gauss * sind(harmonic_order * lon) - h_gauss * cosd(harmonic_order * lon)) as east
    from query_table(places) as place
    cross join field_coefficients;

-- One component of the field at a height, summed over its harmonics, in gauss. P.1239.
create macro field_at(component, degree, height_km) as
    sum(component * (earth_radius_km() / (earth_radius_km() + height_km)) ** (degree + 2));

-- I, the magnetic dip at a height, in degrees. P.1239.
create macro magnetic_dip(down, north, east, degree, height_km) as degrees(atan2(
    field_at(down, degree, height_km),
    sqrt(field_at(north, degree, height_km) ** 2 + field_at(east, degree, height_km) ** 2)
));

-- fH, the electron gyrofrequency at a height, in MHz. P.1239.
create macro gyrofrequency(down, north, east, degree, height_km) as 2.8 * sqrt(
    field_at(down, degree, height_km) ** 2
    + field_at(north, degree, height_km) ** 2
    + field_at(east, degree, height_km) ** 2
);

-- X, the modified dip, in degrees. P.1239.
create macro modified_dip(dip_deg, lat) as degrees(atan(radians(dip_deg) / sqrt(cos_lat(lat))));
