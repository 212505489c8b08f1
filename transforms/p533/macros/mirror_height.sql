-- The F2 layer's mirror height as it varies with frequency: P.533 §5.1, where x = foF2/foE,
-- xr = f/foF2, and d is the hop's length.

-- H, in km. P.533 §5.1.
create macro base_height(m3000f2, x, r12) as
    1490 / (m3000f2 + 0.18 / (greatest(x, 1.8) - 1.4) + 0.096 * (r12 - 25) / 150) - 316;

-- A1, in km. P.533 (14).
create macro height_a1(h, xr) as
    140 + (h - 47) * (-0.09707 * xr ** 3 + 0.6870 * xr ** 2 - 0.7506 * xr + 0.6);

-- B1, in km. P.533 (14).
create macro height_b1(h, xr) as 150 - height_a1(h, xr) + (h - 17) * case
    when xr <= 1.71 then -1.862 * xr ** 4 + 12.95 * xr ** 3 - 32.03 * xr ** 2 + 33.50 * xr - 10.91
    else 1.21 + 0.2 * xr
end;

-- G, from which the skip distance follows. P.533 (14).
create macro skip_factor(xr) as case
    when xr <= 3.7 then -2.102 * xr ** 4 + 19.50 * xr ** 3 - 63.15 * xr ** 2 + 90.47 * xr - 44.73
    else 19.25
end;

-- hr from foF2 upwards, in km. P.533 (14).
create macro height_above_fof2(d, h, xr, g) as height_a1(h, xr) + height_b1(h, xr) * case
    when height_b1(h, xr) >= 0 then 2.4 ** (-greatest((d - (160 + (h + 43) * g)) / (h + 140), 0))
    else 1
end;

-- A2, in km. P.533 (15).
create macro height_a2(h, z) as 151 + (h - 47) * (0.1906 * z ** 2 + 0.00583 * z + 0.1936);

-- B2, in km. P.533 (15).
create macro height_b2(h, z) as
    141 + (h - 24) * (0.645 * z ** 2 + 0.883 * z + 0.162) - height_a2(h, z);

-- b, the share of B2 that a hop keeps. P.533 (15).
create macro height_share(df) as
    -7.535 * df ** 4 + 15.75 * df ** 3 - 8.834 * df ** 2 - 0.378 * df + 1;

-- hr below foF2, in km, where z is xr and at least 0.1. P.533 (15).
create macro height_below_fof2(d, h, z) as height_a2(h, z) + height_b2(h, z) * case
    when height_b2(h, z) >= 0 then height_share(least(0.115 * d / (z * (h + 140)), 0.65))
    else 1
end;

-- hr over a thick E layer, in km, where y is x and at least 1.8. P.533 (16).
create macro height_over_e_layer(d, h, y) as
    115 + h * (-0.7126 * y ** 3 + 5.863 * y ** 2 - 16.13 * y + 16.07)
    + d * (8e-5 * (h - 80) * (1 + 11 / y ** 2.2) + 1.2e-3 * h / y ** 3.6);

-- hr, the mirror height at a frequency, in km. P.533 (14) to (16).
create macro ray_mirror_height(d, h, x, xr, g) as least(
    case
        when x <= 3.33 then height_over_e_layer(d, h, greatest(x, 1.8))
        when xr >= 1 then height_above_fof2(d, h, xr, g)
        else height_below_fof2(d, h, greatest(xr, 0.1))
    end,
    800
);
