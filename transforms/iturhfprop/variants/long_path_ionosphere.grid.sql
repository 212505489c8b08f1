-- When: gridded_maps
with map_places as materialized (
    select ordinary_map_places.* replace (
        coalesce(gridded_fof2, fof2_place) as fof2_place,
        coalesce(gridded_m3000f2, m3000f2_place) as m3000f2_place
    )
    from ordinary_map_places
    left join gridded_place_terms('ordinary_map_places') using (run_id, lat, lon)
)
