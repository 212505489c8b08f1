-- P.1147 §2.4, for MF. The magnetic field at each end is IGRF's, and is read from this table.
with terminals as (
    select
        run_id, lfmf_night_id, terminal,
        case terminal when 'tx' then tx_bearing_deg else rx_bearing_deg end as bearing_deg
    from lfmf_nights
    join lfmf_paths using (run_id, lfmf_circuit_id)
    cross join (values ('tx'), ('rx')) as ends(terminal)
    where out_of_range is null and lfmf_band = 'MF'
),

angles as (
    select
        run_id, lfmf_night_id, terminal, field_epoch, field_epoch_held, ground_dip_deg,
        magnetic_declination_deg,
        from_magnetic_east(bearing_deg, magnetic_declination_deg) as from_magnetic_east_deg
    from terminals
    left join lfmf_polarisation using (run_id, lfmf_night_id, terminal)
)

select
    run_id, lfmf_night_id, terminal, field_epoch, field_epoch_held, ground_dip_deg,
    magnetic_declination_deg, from_magnetic_east_deg,
    polarisation_loss(ground_dip_deg, from_magnetic_east_deg) as terminal_lp_db  -- Equation (8)
from angles
