-- A mode has losses if it counts, and else a reason why it does not (P.533 §5.2.1).
select run_id, prediction_id, mode_id, counted, left_out_because, lb_db
from mode_selection
full join mode_losses using (run_id, prediction_id, mode_id)
where counted is distinct from (lb_db is not null) or counted = (left_out_because is not null)
