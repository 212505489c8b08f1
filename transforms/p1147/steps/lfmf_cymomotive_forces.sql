-- P.1147 §2.2. Where GV is not given, a monopole over perfect ground stands in for Fig. 1.

-- The integral of its pattern's power over the sky, by quarters of a degree.
with masts as (
    select
        height_wavelengths,
        sum(
            monopole_pattern(height_wavelengths, (quarter + 0.5) / 4) ** 2
            * cosd((quarter + 0.5) / 4) * radians(0.25)
        ) as total_power
    from (select distinct height_wavelengths from lfmf_transmitters)
    cross join range(360) as sky(quarter)
    group by height_wavelengths
),

gains as (
    select
        run_id, lfmf_night_id, power_kw, gh_db,
        case reflecting_layer when 'F' then given_f_gv_db else given_gv_db end as own_gv_db,
        -- Real ground fills a mast's nulls, so they go no lower than −20 dB.
        to_db(greatest(
            2 * monopole_pattern(height_wavelengths, elevation_deg) ** 2 / (3 * total_power), 0.01
        )) as monopole_gv_db
    from lfmf_rays
    join lfmf_nights using (run_id, lfmf_night_id)
    join lfmf_transmitters using (run_id, lfmf_circuit_id)
    left join masts using (height_wavelengths)
)

select
    run_id, lfmf_night_id,
    to_db(power_kw) as radiated_power_db,
    coalesce(own_gv_db, monopole_gv_db) as gv_db,
    own_gv_db is null as gv_is_stand_in,
    radiated_power_db + gv_db + gh_db as cymomotive_force_db  -- Equation (2)
from gains
