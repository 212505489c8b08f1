-- P.1147 §2.1, §2.7 and Appendix 1 §2: sunset (event 18) and sunrise (event 6) on the 15th.
with events as materialized (
    select
        run_id, lfmf_night_id, event, tx_lat, tx_lon, rx_lat, rx_lon, distance_km, tx_bearing_deg,
        dayofyear(make_date(coalesce(year, undated_year), month, 15)) as day_number
    from lfmf_nights
    join lfmf_paths using (run_id, lfmf_circuit_id)
    join lfmf_circuits using (run_id, lfmf_circuit_id)
    join epochs using (run_id, epoch_id)
    join lfmf_method_choices using (run_id)
    cross join (values (18), (6)) as kinds(event)
    where out_of_range is null
),

sun_at_ends as (
    select
        *,
        event_day(day_number, tx_lon, event) as tx_y,
        event_day(day_number, rx_lon, event) as rx_y,
        sun_longitude(tx_y) as tx_l,
        sun_longitude(rx_y) as rx_l
    from events
),

times_at_ends as (
    select
        *,
        event_utc(event_local_time(event_cosine(tx_lat, tx_l), tx_l, tx_y, event), tx_lon, tx_lon)
            as tx_utc,
        event_utc(event_local_time(event_cosine(rx_lat, rx_l), rx_l, rx_y, event), rx_lon, tx_lon)
            as rx_utc
    from sun_at_ends
),

-- The event is taken at the mid-point. From 2,000 km it is taken 750 km from the end where the
-- Sun sets last, or rises first.
governing as (
    select
        *,
        case
            when distance_km < 2000 then distance_km / 2
            when (event = 18 and tx_utc > rx_utc) or (event = 6 and tx_utc < rx_utc) then 750
            else distance_km - 750
        end as from_tx_km
    from times_at_ends
),

places as (
    select
        run_id, lfmf_night_id, event, tx_lon, day_number,
        lat_reached(tx_lat, tx_bearing_deg, from_tx_km) as lat,
        lon_reached(tx_lat, tx_lon, tx_bearing_deg, from_tx_km) as lon
    from governing
),

sun_there as (
    select *, event_day(day_number, lon, event) as y, sun_longitude(y) as l
    from places
),

times as materialized (
    select
        run_id, lfmf_night_id, event, lat, lon,
        event_cosine(lat, l) as x,
        case when abs(x) <= 1 then event_utc(event_local_time(x, l, y, event), lon, tx_lon) end
            as utc_h
    from sun_there
)

select
    run_id, lfmf_night_id,
    sunset.lat as sunset_lat,
    sunset.lon as sunset_lon,
    wrap(sunset.utc_h, 24) as sunset_utc,
    sunrise.lat as sunrise_lat,
    sunrise.lon as sunrise_lon,
    wrap(sunrise.utc_h, 24) as sunrise_utc,
    sunrise.utc_h + 24 - sunset.utc_h as night_h,
    wrap(sunset.utc_h + 6, 24) as reference_time_utc  -- §2.1
from times as sunset
join times as sunrise using (run_id, lfmf_night_id)
where sunset.event = 18 and sunrise.event = 6
