-- The frequencies on which an antenna's model promises more than the real one would give.
with models as materialized (
    select
        run_id, antenna_id,
        antenna_model ->> 'type' as kind,
        (antenna_model ->> 'design_frequency_mhz')::double as design_mhz,
        (antenna_model ->> 'design_ratio')::double as fixed_ratio,
        (antenna_model ->> 'length_m')::double as length_m,
        (antenna_model ->> 'length_wavelengths')::double as length_wavelengths,
        (antenna_model ->> 'height_m')::double as height_m,
        (antenna_model ->> 'height_wavelengths')::double as height_wavelengths,
        (antenna_model ->> 'loss_resistance_ohm')::double as loss_ohm
    from antennas
    where (antenna_model ->> 'ground') is not null
),

ends as (
    select run_id, circuit_id, antenna_id, from_mhz, to_mhz, 'transmitting' as side from tx_antennas
    union all
    select run_id, circuit_id, antenna_id, from_mhz, to_mhz, 'receiving' from rx_antennas
),

uses as (
    select run_id, circuit_id, frequency_mhz, side, antenna_id, from_mhz
    from ends
    semi join models using (run_id, antenna_id)
    join circuit_timetables using (run_id, circuit_id)
    join (select distinct run_id, timetable_id, frequency_mhz from timetables)
        using (run_id, timetable_id)
    where frequency_mhz between from_mhz and to_mhz
),

-- Sizes in wavelengths of the working frequency.
sizes as (
    select
        run_id, circuit_id, frequency_mhz, side, from_mhz, kind, loss_ohm,
        coalesce(frequency_mhz / design_mhz, fixed_ratio, 1) as design_ratio,
        coalesce(length_m * frequency_mhz / 299.792458, length_wavelengths) as length,
        coalesce(height_m * frequency_mhz / 299.792458, height_wavelengths * design_ratio) as height
    from uses
    join models using (run_id, antenna_id)
),

-- A listener's whip is spared: its losses take as much from the noise as from the signal.
faults as (
    select
        run_id, circuit_id, frequency_mhz, side, from_mhz,
        case
            when design_ratio not between 1 / 1.5 and 1.5
                then if(kind = 'curtain', 'curtain', 'array') || ' far off its design frequency'
            when kind in ('dipole', 'inverted_v') and length < 0.25
                or kind = 'monopole' and height < 0.125 and loss_ohm = 0
                or kind = 'whip' and length < 0.125 and loss_ohm = 0 and side = 'transmitting'
                then 'wire so short that the omitted losses matter'
            when kind != 'monopole' and height < 0.1
                then 'wire so low that the omitted losses matter'
        end as fault
    from sizes
),

-- Where two bands meet, the lower one serves.
band_edges as (
    select run_id, circuit_id, side, to_mhz as from_mhz, to_mhz as frequency_mhz from ends
)

select distinct
    run_id, circuit_id, frequency_mhz,
    side || ' antenna' as caution_subject,
    side || ' ' || fault as caution
from faults
anti join band_edges using (run_id, circuit_id, side, from_mhz, frequency_mhz)
where fault is not null
