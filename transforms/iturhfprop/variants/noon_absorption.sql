-- When: atnoon_unshifted, sun_by_formula
-- Figure 1 is entered with the calendar month, and χnoon has the Sun of the point's own noon.
with entries as materialized (
    select ordinary_entries.* replace (
        case when atnoon_unshifted then month else figure_1_month end as figure_1_month,
        case
            when sun_by_formula then noon_zenith(lat, program_noon_declination(month, lon))
            else noon_zenith_deg
        end as noon_zenith_deg
    )
    from ordinary_entries
    join points using (run_id, path_id, point_id)
    join epochs using (run_id, epoch_id)
    join method_choices using (run_id)
)
