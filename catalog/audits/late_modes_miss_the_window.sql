-- A mode is too weak if it lies A or more below the strongest. Any other is late exactly if it
-- comes more than Tw after the first of them (P.533 §10.2.3, steps 2 and 3).
select run_id, prediction_id, mode_id, arrival, below_dominant_db, excess_delay_ms
from mode_windows
join requests using (run_id, prediction_id)
join digital_windows using (run_id, circuit_id)
where arrival != case
    when below_dominant_db > 0 and below_dominant_db >= amplitude_ratio_db then 'too weak to matter'
    when excess_delay_ms > time_window_ms then 'late'
    else 'within the window'
end
