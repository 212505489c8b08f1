with named as (
    select
        requirements.*,
        start_utc || '-' || stop_utc as slot_utc,
        sites.code_name as site_name,
        broadcasters.code_name as broadcaster_name
    from requirements
    left join code_names as sites on (sites.code_kind, sites.code) = ('site', site)
    left join code_names as broadcasters
        on (broadcasters.code_kind, broadcasters.code) = ('broadcaster', broadcaster)
)

select
    wanted_requirement, interfering_requirement, year, month, r12,
    wanted.channel_khz as wanted_frequency_khz,
    interfering.channel_khz as interfering_frequency_khz,
    wanted.slot_utc as wanted_slot_utc,
    interfering.slot_utc as interfering_slot_utc,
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
    interferer_id, epoch_id, prediction_id, interfering_prediction_id,
    case
        when wanted.site = interfering.site and wanted.channel_khz = interfering.channel_khz
        then 'booked twice'
        when wanted.broadcaster = interfering.broadcaster
            or wanted.frequency_manager = interfering.frequency_manager
        then 'own organisation'
        else 'others'
    end as collision_kind,
    wanted.site_name as wanted_site_name,
    wanted.broadcaster_name as wanted_broadcaster_name,
    interfering.site_name as interfering_site_name,
    interfering.broadcaster_name as interfering_broadcaster_name
from pair_compatibility
join requirement_pairs using (interferer_id, epoch_id)
join epochs using (epoch_id)
join named as wanted on wanted.requirement_id = wanted_requirement_id
join named as interfering on interfering.requirement_id = interfering_requirement_id
where harmed_points > 0
