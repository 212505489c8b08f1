-- A mode is left out as screened when, and only when, its screening frequency reaches the working
-- frequency (P.533 §4). Another reason may come first.
select run_id, prediction_id, mode_id, frequency_mhz, screening_mhz, counted, left_out_because
from mode_selection
join requests using (run_id, prediction_id)
where case
    when counted then screening_mhz > frequency_mhz + 1e-4
    when left_out_because = 'screened by the E layer'
        then coalesce(screening_mhz, 0) < frequency_mhz - 1e-4
end
