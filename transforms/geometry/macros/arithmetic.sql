-- The sine of an angle in degrees.
create macro sind(angle_deg) as sin(radians(angle_deg));

-- The cosine of an angle in degrees.
create macro cosd(angle_deg) as cos(radians(angle_deg));

-- x brought into the range from 0 up to the period. SQL's own % keeps a minus sign.
create macro wrap(x, period) as x - period * floor(x / period);

-- x held within two limits.
create macro clamp(x, lowest, highest) as least(greatest(x, lowest), highest);

-- The power ratio that a level in dB stands for.
create macro from_db(level_db) as 10 ** (level_db / 10);

-- A power ratio as a level in dB.
create macro to_db(ratio) as 10 * log10(ratio);
