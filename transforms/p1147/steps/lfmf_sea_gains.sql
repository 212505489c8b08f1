-- P.1147 §2.3. The text states G0 only for long paths. On shorter ones, a vertical antenna's gain
-- over sea against average ground stands in for Fig. 2.
with coasts as (
    select
        run_id, lfmf_night_id, terminal, s1_km, s2_km, land_share, given_g0_db, frequency_khz,
        lfmf_band,
        case lfmf_band when 'LF' then 4.1 else 10 end as limit_db,
        distance_km > case lfmf_band when 'LF' then 5000 else 6500 end as limit_holds,
        20 * log10(
            field_over_ground(elevation_deg, frequency_khz, 70, 5)
            / field_over_ground(elevation_deg, frequency_khz, 15, 0.01)
        ) as sea_over_land_db
    from lfmf_rays
    join lfmf_nights using (run_id, lfmf_night_id)
    join lfmf_coasts using (run_id, lfmf_circuit_id)
    join lfmf_circuits using (run_id, lfmf_circuit_id)
    join lfmf_paths using (run_id, lfmf_circuit_id)
),

reaches as (
    select
        *,
        coalesce(
            given_g0_db,
            case when limit_holds then limit_db else clamp(sea_over_land_db, 0, limit_db) end
        ) as g0_db,
        1000 * g0_db ** 2 / (case lfmf_band when 'LF' then 0.30 else 1.4 end * frequency_khz)
            as r1_km,
        1000 * g0_db ** 2 / (case lfmf_band when 'LF' then 0.25 else 1.2 end * frequency_khz)
            as r2_km
    from coasts
)

-- A reach is zero only where G0 is, and then there is nothing to correct.
select
    run_id, lfmf_night_id, terminal, g0_db,
    given_g0_db is null and not limit_holds as g0_is_stand_in,
    r1_km, r2_km,
    g0_db * s1_km / greatest(r1_km, 1e-9) as c1_db,  -- Equation (5)
    land_share * g0_db * greatest(1 - s2_km / greatest(r2_km, 1e-9), 0) as c2_db,  -- (6), (7)
    greatest(g0_db - c1_db - c2_db, 0) as terminal_sea_gain_db  -- Equations (3) and (4)
from reaches
