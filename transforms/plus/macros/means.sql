-- A level as sg3-plus averages it, which is as the square root of an amplitude.
create macro root_amplitude(level_db) as 10 ** (level_db / 40e0);

-- A level between the modes' and the long-path model's, which blend from 4,000 to 12,000 km.
-- Where no mode counts, the modes add nothing.
create macro wide_blend(distance_km, short_db, long_db) as case
    when distance_km <= 4000 then short_db
    when distance_km >= 12000 then long_db
    else 40 * log10(
        (12000 - distance_km) / 8000 * coalesce(root_amplitude(short_db), 0)
        + (distance_km - 4000) / 8000 * root_amplitude(long_db)
    )
end;
