-- The power sum of a group's levels, in dB. P.533 (27), (38). The strongest is taken out first,
-- since a level may lie far below what a number can hold as a power.
create macro power_sum(level_db, strongest_db) as
    max(strongest_db) + to_db(sum(from_db(level_db - strongest_db)));

-- The available receiver power, in dBW. P.533 (37).
create macro receiver_power(field_strength, gain_dbi, f) as
    field_strength + gain_dbi - 20 * log10(f) - 107.2;

-- A level between the modes' and the long-path model's, in dB. P.533 (36).
-- Where no mode counts, Xs is 0.
create macro blend(distance_km, short_db, long_db) as 100 * log10(
    (9000 - distance_km) / 2000 * coalesce(10 ** (short_db / 100e0), 0)
    + (distance_km - 7000) / 2000 * 10 ** (long_db / 100e0)
);

-- The modes' level up to 7,000 km, the long-path model's beyond 9,000 km, and their blend between.
-- P.533 §5.4.
create macro by_distance(distance_km, short_db, long_db) as case
    when distance_km <= 7000 then short_db
    when distance_km <= 9000 then blend(distance_km, short_db, long_db)
    else long_db
end;
