-- P.1147 §2.7, Appendix 1 §2 and Annex 1.
with sections as (
    select run_id, lfmf_circuit_id, max(abs(geomagnetic_lat_deg)) as highest_deg
    from lfmf_sections
    group by run_id, lfmf_circuit_id
),

coasts as (
    select run_id, lfmf_night_id, bool_or(g0_is_stand_in) as g0_is_stand_in, max(c2_db) as c2_db
    from lfmf_sea_gains
    group by run_id, lfmf_night_id
),

fields as (
    select run_id, lfmf_night_id, bool_or(field_epoch_held) as field_epoch_held
    from lfmf_polarisation
    group by run_id, lfmf_night_id
)

select
    run_id,
    lfmf_night_id,
    nullif(concat_ws(
        '; ',
        case when greatest(highest_deg, abs(mid_geomagnetic_lat_deg)) > 60
            then 'beyond 60° geomagnetic latitude' end,
        case when lfmf_band = 'LF' and distance_km > 5000 then 'LF beyond 5,000 km' end,
        case
            when night_h is null then 'no sunrise or sunset'
            when greatest(abs(sunset_lat), abs(sunrise_lat)) >= 65
                then 'sunrise or sunset beyond 65° latitude'
        end,
        -- The sunrise curve of Lt begins 3 hours early, and so reaches the reference time.
        case
            when night_h <= 0 then 'never dark all along the path'
            when night_h < 9 then 'short night: the reference value omits Lt'
        end,
        case when c2_db > 0 then 'c2 is tentative' end,
        case when field_epoch_held then 'month beyond IGRF' end
    ), '') as cautions,
    nullif(concat_ws(
        '; ',
        case when gv_is_stand_in then 'GV (Fig. 1)' end,
        case when g0_is_stand_in then 'G0 (Fig. 2)' end
    ), '') as stand_ins
from lfmf_sun
join lfmf_cymomotive_forces using (run_id, lfmf_night_id)
join lfmf_nights using (run_id, lfmf_night_id)
join lfmf_paths using (run_id, lfmf_circuit_id)
join sections using (run_id, lfmf_circuit_id)
left join coasts using (run_id, lfmf_night_id)
left join fields using (run_id, lfmf_night_id)
