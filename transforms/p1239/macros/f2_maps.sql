-- The CCIR maps give foF2 and M(3000)F2 as Σ U(k, j) · G(k) · t(j), over terms of place and time.

-- G, the terms of place: first sin^q X, then for each order m of longitude the pairs
-- sin^q X · cos^m lat · (cos mλ, sin mλ). `powers` has the highest q of each order. P.1239.
create macro place_terms(lat, lon, sin_x, powers) as flatten([
    case
        when m = 0 then [sin_x ** q for q in range(powers[1] + 1)]
        else flatten([
            [
                sin_x ** q * cos_lat(lat) ** m * cosd(m * lon),
                sin_x ** q * cos_lat(lat) ** m * sind(m * lon)
            ]
            for q in range(powers[m + 1] + 1)
        ])
    end
    for m in range(len(powers))
]);

-- G for the maps of foF2, from the dip at 300 km. P.1239.
create macro fof2_place_terms(lat, lon, dip300_deg) as
    place_terms(lat, lon, sind(modified_dip(dip300_deg, lat)), [11, 11, 8, 4, 1, 0, 0, 0, 0]);

-- G for the maps of M(3000)F2, from the dip at 300 km. P.1239.
create macro m3000f2_place_terms(lat, lon, dip300_deg) as
    place_terms(lat, lon, sind(modified_dip(dip300_deg, lat)), [6, 7, 5, 2, 1, 0, 0]);

-- t(j), the terms of time: 1, sin T, cos T, sin 2T and so on, with T = 15° h − 180°. P.1239.
create macro map_time_term(j, utc_h) as case
    when j % 2 = 1 then sind((j + 1) // 2 * (15e0 * utc_h - 180))
    else cosd(j // 2 * (15e0 * utc_h - 180))
end;

-- The weight of the map for R12 = 0 or 100. Above 100 the line through them goes on. P.1239.
create macro map_weight(map_r12, r12) as
    case when map_r12 = 100 then r12 / 100 else 1 - r12 / 100 end;

-- The maps at each epoch and hour: for each term of place, the sum of U · t. P.1239.
create macro f2_maps(m3000f2_r12_cap := null) as table
    with times as (
        select
            run_id, epoch_id, month, hour_utc,
            utc_time(hour_utc, minute_past_hour) as utc_h,
            least(r12, fof2_r12_cap) as fof2_r12,
            least(r12, m3000f2_r12_cap) as m3000f2_r12
        from epochs
        join method_choices using (run_id)
        cross join range(24) as hours(hour_utc)
    ),
    fof2_sums as (
        select
            run_id, epoch_id, hour_utc, place_term,
            sum(coefficient * map_weight(r12, fof2_r12) * map_time_term(time_term, utc_h)) as term
        from times
        join fof2_coefficients using (month)
        group by all
    ),
    m3000f2_sums as (
        select
            run_id, epoch_id, hour_utc, place_term,
            sum(coefficient * map_weight(r12, m3000f2_r12) * map_time_term(time_term, utc_h))
                as term
        from times
        join m3000f2_coefficients using (month)
        group by all
    )
    select
        run_id, epoch_id, hour_utc,
        list(fof2_sums.term order by place_term) as fof2_map,
        list(m3000f2_sums.term order by place_term) filter (m3000f2_sums.term is not null)
            as m3000f2_map
    from fof2_sums
    left join m3000f2_sums using (run_id, epoch_id, hour_utc, place_term)
    group by all;
