-- The sky wave first rises with distance, and may rise again far away, so the separation is where
-- it falls through the level for the last time.
with margins as (
    select
        run_id,
        lfmf_radial_id,
        epoch_id,
        time_pct,
        lfmf_night_id,
        distance_km,
        reference_field_strength_dbuv_m::double - level_dbuv_m
            + case time_pct when 10 then excess10_db else 0 end as margin_db
    from lfmf_radials
    join lfmf_radial_points using (run_id, lfmf_radial_id)
    join lfmf_paths using (run_id, lfmf_circuit_id)
    join lfmf_nights using (run_id, lfmf_circuit_id)
    join lfmf_references using (run_id, lfmf_night_id)
    cross join (values (10), (50)) as percentages (time_pct)
),

stretches as (
    select
        margins.*,
        lead(distance_km) over outward as next_km,
        lead(margin_db) over outward as next_margin_db
    from margins
    window outward as (partition by run_id, lfmf_radial_id, epoch_id, time_pct order by distance_km)
)

select
    run_id,
    lfmf_radial_id,
    epoch_id,
    time_pct,
    lfmf_night_id,
    case when margin_db >= 0
        then distance_km + (next_km - distance_km) * margin_db / (margin_db - next_margin_db)
    end as separation_km,
    case
        when margin_db < 0 then 'below the level at every distance'
        when next_km is null then 'above the level at the method''s greatest distance'
    end as no_separation_because
from stretches
-- The furthest point that reaches the level, or else the strongest.
qualify row_number() over (
    partition by run_id, lfmf_radial_id, epoch_id, time_pct
    order by least(margin_db, 0) desc, distance_km desc
) = 1
