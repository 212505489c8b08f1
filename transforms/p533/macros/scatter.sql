-- pTspread or pFspread in dBW, at an offset in time or frequency. P.533 Appendix 1 §1, §2.
create macro scattered_power(specular_dbw, offset_from_mode, spread) as
    specular_dbw + to_db(0.056) - 10 * log10(exp(1)) * (offset_from_mode / spread) ** 2 / 2;

-- Fλd, which falls from 1 at 15° of dip to 0 at 25°. P.533 Appendix 1 §3.
create macro scatter_by_dip(dip_deg) as case
    when abs(dip_deg) <= 15 then 1
    when abs(dip_deg) < 25 then ((25e0 - abs(dip_deg)) / 10) ** 2 * (abs(dip_deg) - 10e0) / 5
    else 0
end;

-- FTl, which rises from 19 h to 20 h and falls from 03 h to 07 h. P.533 Appendix 1 §3.
create macro scatter_by_time(t) as case
    when t <= 3 or t >= 20 then 1
    when t < 7 then ((7 - t) / 4) ** 2 * (t - 1) / 2
    when t > 19 then (t - 19) ** 2 * (41 - 2 * t)
    else 0
end;

-- FR. P.533 Appendix 1 §3.
create macro scatter_by_r12(r12) as least(0.1 + 0.008 * r12, 1);

-- FS. P.533 Appendix 1 §3.
create macro scatter_by_month(month) as 0.55 + 0.45 * sind(60 * (month - 1.5));

-- The spread of delays in ms: 3 at 7,000 km, 5 at 20,000 km, and on in line. P.533 §10.2.3.
create macro long_path_delay_spread(distance_km) as 3 + 2 * (distance_km - 7000) / 13000;
