-- A mode's delay is the time that light takes to the mirror and back on every hop, by the law of
-- cosines (P.533 equation 41).
with expected as (
    select
        run_id, prediction_id, mode_id, delay_ms,
        2 * hops::double * sqrt(
            pow(ray_height_km, 2)
            + 4 * 6371.009 * (6371.009 + ray_height_km::double) * pow(sin(hop_km / 4 / 6371.009), 2)
        ) / 299.792458 as expected_ms
    from mode_delays
    join modes using (run_id, mode_id)
)

select run_id, prediction_id, mode_id, delay_ms, expected_ms
from expected
where abs(delay_ms - expected_ms) > 0.001
