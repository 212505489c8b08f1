-- How often a ratio reaches what is required, in per cent, from its margin and its deciles.
-- With no signal it is 0. P.842 Table 1, step 11.
create macro reliability(margin_db, upper_decile_db, lower_decile_db) as case
    when margin_db is null then 0
    when margin_db >= 0 then least(130 - 80 / (1 + margin_db / lower_decile_db), 100)
    else greatest(80 / (1 - margin_db / upper_decile_db) - 30, 0)
end;
