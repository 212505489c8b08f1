-- An epoch's R12 that was looked up is the published number times the factor.
select sunspots.run_id, sunspots.epoch_id, epochs.r12, raw_sunspot_number, sunspot_factor
from sunspots
join epochs using (run_id, epoch_id)
where abs(epochs.r12 - raw_sunspot_number * sunspot_factor) > 1e-6
