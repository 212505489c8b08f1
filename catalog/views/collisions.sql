select
    wanted_requirement, interfering_requirement, year, month, r12,
    wanted.channel_khz as wanted_frequency_khz,
    interfering.channel_khz as interfering_frequency_khz,
    wanted.start_utc || '-' || wanted.stop_utc as wanted_slot_utc,
    interfering.start_utc || '-' || interfering.stop_utc as interfering_slot_utc,
    wanted.zones as wanted_zones,
    interfering.zones as interfering_zones,
    wanted.administration as wanted_administration,
    wanted.broadcaster as wanted_broadcaster,
    wanted.frequency_manager as wanted_frequency_manager,
    wanted.site as wanted_site,
    interfering.administration as interfering_administration,
    interfering.broadcaster as interfering_broadcaster,
    interfering.frequency_manager as interfering_frequency_manager,
    interfering.site as interfering_site,
    overlap_minutes, overlap_days, monthly_overlap_minutes,
    served_points, harmed_points, harmed_points_pct,
    worst_margin_db, lost_point_minutes, reliability_lost_pct,
    interferer_id, epoch_id, prediction_id, interfering_prediction_id
from pair_compatibility
join requirement_pairs using (interferer_id, epoch_id)
join epochs using (epoch_id)
join requirements as wanted on wanted.requirement_id = wanted_requirement_id
join requirements as interfering on interfering.requirement_id = interfering_requirement_id
where harmed_points > 0
