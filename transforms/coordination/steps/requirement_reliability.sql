-- P.842 §6 and §8 for a broadcast whose interferers come and go within the hour and the month. Each
-- set that is on the air together has its own OCR, and weighs as many minutes as it lasts.
with weighed as (
    select
        run_id,
        prediction_id,
        service_id,
        epoch_id,
        hour_utc,
        circuit_id,
        bcr_pct,
        sum(minutes)::integer as total_minutes,
        fsum(minutes * ocr_pct::double) / total_minutes as mean_ocr_pct
    from overall_reliability
    join situations using (run_id, situation_id)
    semi join requirements using (run_id, service_id)
    where interferer_id is null
    group by run_id, prediction_id, service_id, epoch_id, hour_utc, circuit_id, bcr_pct
)

select
    run_id,
    prediction_id,
    service_id,
    epoch_id,
    hour_utc,
    circuit_id,
    total_minutes as minutes,
    bcr_pct,
    mean_ocr_pct as ocr_pct,
    100 * (mean_ocr_pct / nullif(bcr_pct, 0)) as cc_pct
from weighed
