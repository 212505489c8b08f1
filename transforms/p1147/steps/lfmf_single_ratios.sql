-- The wanted sky wave over each co-channel one. Each is taken at its reference value, without
-- the hourly loss. A path outside the method's range gives null.
with nights as (
    select
        run_id,
        lfmf_night_id,
        lfmf_circuit_id,
        epoch_id,
        reference_field_strength_dbuv_m as median_dbuv_m,
        excess10_db
    from lfmf_nights
    left join lfmf_references using (run_id, lfmf_night_id)
)

select
    wanted.run_id,
    wanted.lfmf_night_id,
    other.lfmf_night_id as lfmf_interferer_night_id,
    wanted.median_dbuv_m - other.median_dbuv_m as wanted_to_interferer_db,
    wanted.median_dbuv_m - other.median_dbuv_m - other.excess10_db as wanted_to_interferer10_db
from lfmf_interferers as pair
join nights as wanted using (run_id, lfmf_circuit_id)
join nights as other
    on other.run_id = wanted.run_id
    and other.lfmf_circuit_id = pair.lfmf_interferer_id
    and other.epoch_id = wanted.epoch_id
