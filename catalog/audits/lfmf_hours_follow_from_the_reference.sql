-- At LF and MF, each hour's field is the reference less the hourly loss (P.1147 equation 1). It is
-- null only without a sunrise or a sunset.
select run_id, lfmf_prediction_id, field_strength_dbuv_m, reference_field_strength_dbuv_m, lt_db
from lfmf_signals
join lfmf_references using (run_id, lfmf_night_id)
join lfmf_sun using (run_id, lfmf_night_id)
where abs(reference_field_strength_dbuv_m - lt_db - field_strength_dbuv_m) > 0.005
    or (field_strength_dbuv_m is null) != (sunset_utc is null or sunrise_utc is null)
