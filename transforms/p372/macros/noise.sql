-- A value between the centres of two time blocks, interpolated as a power, in dB. P.372.
create macro between_blocks(this_db, next_db, next_weight) as
    to_db((1 - next_weight) * from_db(this_db) + next_weight * from_db(next_db));

-- The power sum of the three sources of noise, in dB. P.842 Table 1, steps 3, 6 and 9.
create macro total_noise(atmospheric_db, man_made_db, galactic_db) as
    to_db(from_db(atmospheric_db) + from_db(man_made_db) + from_db(galactic_db));
