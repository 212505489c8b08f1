-- How many whole steps of ITURHFProp's 1.5° grid lie between 0° and a latitude or longitude.
create macro grid_steps(x) as floor((abs(x) + 0.0001) / 1.5);

-- The grid line on the nearer (0) or farther (1) side of x, held within a limit.
create macro grid_line(x, farther, limit_deg) as
    case when x < -0.0001 then -1 else 1 end * least(1.5 * (grid_steps(x) + farther), limit_deg);

-- That line's weight. In the south and the west, ITURHFProp gives each line the other's.
create macro grid_weight(x, farther) as abs(
    case when (x < -0.0001) = (farther = 1) then 1 else 0 end
    - greatest(abs(x) / 1.5 - grid_steps(x), 0)
);

-- G, the maps' terms of place, as the weighted sum of those at four crossings of the grid: a row
-- for each of `places`, which has a run_id, a lat and a lon, in the runs with gridded_maps.
create macro gridded_place_terms(places) as table
    with corners as materialized (
        select
            place_lat, place_lon,
            grid_line(place_lat, farther_lat, 90)::double as lat,
            grid_line(place_lon, farther_lon, 180)::double as lon,
            grid_weight(place_lat, farther_lat) * grid_weight(place_lon, farther_lon) as weight
        from (
            select distinct lat as place_lat, lon as place_lon
            from query_table(places)
            join method_choices using (run_id)
            where gridded_maps
        )
        cross join (values (0, 0), (0, 1), (1, 0), (1, 1)) as sides(farther_lat, farther_lon)
    ),
    grid_crossings as (
        select distinct lat, lon from corners
    ),
    crossing_dips as (
        select lat, lon, magnetic_dip(down, north, east, degree, 300) as dip300_deg
        from field_harmonics('grid_crossings')
        group by lat, lon
    ),
    crossing_terms as materialized (
        select
            lat, lon,
            fof2_place_terms(lat, lon, dip300_deg) as fof2_terms,
            m3000f2_place_terms(lat, lon, dip300_deg) as m3000f2_terms
        from crossing_dips
    ),
    gathered as (
        select
            place_lat, place_lon,
            list(weight) as weights, list(fof2_terms) as fof2s, list(m3000f2_terms) as m3000f2s
        from corners
        join crossing_terms using (lat, lon)
        group by place_lat, place_lon
    )
    select
        run_id, place_lat as lat, place_lon as lon,
        weighted_terms(weights, fof2s) as gridded_fof2,
        weighted_terms(weights, m3000f2s) as gridded_m3000f2
    from gathered
    join (
        select distinct run_id, lat as place_lat, lon as place_lon from query_table(places)
    ) using (place_lat, place_lon)
    join method_choices using (run_id)
    where gridded_maps;

-- The weighted sum of four lists of terms, term by term.
create macro weighted_terms(weights, terms) as [
    weights[1] * four[1] + weights[2] * four[2] + weights[3] * four[3] + weights[4] * four[4]
    for four in list_zip(terms[1], terms[2], terms[3], terms[4])
];
