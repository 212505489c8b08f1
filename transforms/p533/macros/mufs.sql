-- hr, the F2 layer's mirror height, in km. P.533 (2).
create macro f2_mirror_height(m3000f2) as least(1490 / m3000f2 - 176, 500);

-- x, the ratio of foF2 to foE, and at least 2. P.533 §3.5.1.1.
create macro layer_ratio(fof2, foe) as greatest(fof2 / foe, 2);

-- B. P.533 (6).
create macro b_factor(m3000f2, x) as
    m3000f2 - 0.124 + (m3000f2 ** 2 - 4) * (0.0215 + 0.005 * sin(7.854 / x - 1.9635));

-- dmax, the longest F2 hop, in km. P.533 (5).
create macro dmax(b, x) as
    4780 + (12610 + 2140 / x ** 2 - 49720 / x ** 4 + 688900 / x ** 6) * (1 / b - 0.303);

-- Cd, at Z = 1 − 2d/dmax. P.533 (4).
create macro distance_factor(z) as
    0.74 - 0.591 * z - 0.424 * z ** 2 - 0.090 * z ** 3 + 0.088 * z ** 4 + 0.181 * z ** 5
    + 0.096 * z ** 6;

-- F2(d)MUF, in MHz. P.533 (3).
create macro f2_basic_muf(hop_km, dmax_km, fof2, b, gyro) as
    (
        1 + distance_factor(1 - 2 * least(hop_km, dmax_km) / dmax_km)
        / distance_factor(1 - 6000 / dmax_km) * (b - 1)
    ) * fof2
    + gyro / 2 * (1 - hop_km / dmax_km);

-- Fprob, the share of days on which the MUF exceeds f, in per cent. P.533 (9), (10).
create macro support_probability(f, muf, muf90, muf10) as case
    when f < muf then least(130 - 80 / (1 + (muf - f) / (muf - muf90)), 100)
    else greatest(80 / (1 + (f - muf) / (muf10 - muf)) - 30, 0)
end;
