-- The whole degrees by which ITURHFProp turns a pattern. One that is aimed along the path loses the
-- fraction of that bearing. A given bearing does too, or a full degree if it has no fraction.
create macro program_turn(bearing_deg, path_bearing_deg) as case
    when bearing_deg is null then floor(path_bearing_deg)
    else greatest(ceil(bearing_deg) - 1, 0)
end;

-- The gains that ITURHFProp reads from tabulated patterns, with no floor and no offset: a row for
-- each of `rays` that such an antenna serves, in the runs with antenna_lookup. `rays` has a run_id,
-- a prediction_id, a number `ray` and an elevation_deg.
create macro looked_up_gains(rays) as table
    with patterns as materialized (
        select
            run_id, antenna_id, antenna_model,
            antenna_model ->> 'type' = 'azimuth_table' as by_azimuth,
            (antenna_model -> 'frequencies_mhz')::double[] as row_frequencies,
            coalesce(
                nullif(antenna_model ->> '$.gains_dbi[*]', []), [antenna_model ->> 'gains_dbi']
            ) as pattern_rows
        from antennas
        join method_choices using (run_id)
        where antenna_lookup and contains(antenna_model, 'gains_dbi')
    ),
    split_rows as (
        select
            run_id, antenna_id,
            generate_subscripts(pattern_rows, 1) - 1 as pattern_row,
            string_split(unnest(pattern_rows), ' ')::double[] as gains
        from patterns
    ),
    -- Where two bands meet, the lower one serves.
    served as materialized (
        select
            run_id, prediction_id, terminal, antenna_id, frequency_mhz,
            case terminal when 'tx' then tx_bearing_deg else rx_bearing_deg end as path_deg,
            wrap(path_deg - program_turn(bearing_deg, path_deg), 360) as azimuth_deg
        from (select distinct run_id, prediction_id from query_table(rays))
        join requests using (run_id, prediction_id)
        join path_hours using (run_id, path_hour_id)
        join paths using (run_id, path_id)
        join (
            select 'tx' as terminal, * from tx_antennas union all select 'rx', * from rx_antennas
        ) using (run_id, circuit_id)
        where frequency_mhz between from_mhz and to_mhz
        qualify from_mhz = min(from_mhz) over (partition by run_id, prediction_id, terminal)
    ),
    -- A table by frequency is read at its nearest row, which on a tie is the lower.
    entries as materialized (
        select
            run_id, prediction_id, terminal, antenna_id, row_count,
            [abs(mhz - frequency_mhz) for mhz in row_frequencies] as gaps,
            case
                when by_azimuth then azimuth_deg * row_count / 360
                else coalesce(list_position(gaps, list_min(gaps)) - 1, 0)
            end as row_place
        from served
        join (
            select run_id, antenna_id, by_azimuth, row_frequencies, len(pattern_rows) as row_count
            from patterns
        ) using (run_id, antenna_id)
    ),
    sides as materialized (
        select
            run_id, prediction_id, terminal, antenna_id, ray, elevation_deg,
            (floor(row_place) + next_row)::bigint % row_count as pattern_row,
            abs(1 - next_row - (row_place - floor(row_place))) as weight
        from entries
        join query_table(rays) using (run_id, prediction_id)
        cross join range(2) as two_rows(next_row)
    ),
    readings as (
        select
            run_id, prediction_id, ray, terminal,
            clamp(elevation_deg, 0, 90) / 90 * (len(gains) - 1) as place,
            least(floor(place), len(gains) - 2)::bigint as below,
            weight * (gains[below + 1] + (place - below) * (gains[below + 2] - gains[below + 1]))
                as share_db
        from sides
        join split_rows using (run_id, antenna_id, pattern_row)
    )
    select
        run_id, prediction_id, ray,
        sum(share_db) filter (terminal = 'tx') as looked_up_tx_dbi,
        sum(share_db) filter (terminal = 'rx') as looked_up_rx_dbi
    from readings
    group by run_id, prediction_id, ray;
