-- F(χ), the absorption's variation through the day. P.533 (21).
create macro diurnal_factor(zenith_deg, p) as
    greatest(greatest(cosd(0.881 * zenith_deg), 1e-15) ** p, 0.02);

-- The curve of P.533 Fig. 2 up to fv = foE.
create macro penetration_rise(u) as
    0.225 + u * (0.159 + u * (0.044 + u * (-0.027 + u * (0.127 + u * (0.04 - 0.093 * u)))));

-- The curve of P.533 Fig. 2 from foE to 2.2 foE.
create macro penetration_fall(u) as
    0.375 + u * (-0.049 + u * (0.054 + u * (0.034 + u * (-0.027 + u * (-0.07 + 0.043 * u)))));

-- φn, the absorption layer's penetration factor, by the ratio of fv to foE. P.533 Fig. 2.
create macro penetration_factor(ratio) as least(
    case
        when ratio <= 1 then penetration_rise((ratio - 0.475) / 0.475)
        when ratio <= 2.2 then penetration_fall((ratio - 1.65) / 0.55)
        else 0.34 + 0.02 * (10 - least(ratio, 10)) / 7.8
    end,
    0.53
) / 0.34;

-- Lm in dB, where `excess` is f/fb − 1 and the rest are the method's constants. P.533 (23) to (25).
create macro above_muf_loss(excess, scale_db, exponent, offset_db, limit_db) as
    case when excess > 0 then least(scale_db * excess ** exponent + offset_db, limit_db) else 0 end;

-- The season of P.533 Table 2, whose northern winter is December to February.
create macro auroral_season(month, lat) as case
    when northern_month(month, lat) in (12, 1, 2) then 'winter'
    when northern_month(month, lat) in (6, 7, 8) then 'summer'
    else 'equinox'
end;

-- Whether a control point is one of a mode's in P.533 Table 1d. E modes have no d0.
create macro in_table_1d(layer, point) as layer = 'F2' or point in ('M', 'T+1000', 'R-1000');
