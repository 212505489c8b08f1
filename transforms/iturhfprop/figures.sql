-- Every figure that ITURHFProp's report may have and skywave can repeat, for each prediction.

-- The program prints a total noise that is not the one behind its S/N. It takes the three noises to
-- be log-normal, once with their upper deciles and once with their lower.
with noises as (
    select
        run_id, prediction_id, side,
        unnest([fa_atmospheric_db, fa_man_made_db, fa_galactic_db])::double as fa_db,
        unnest(case side
            when 'upper' then [du_atmospheric_db, du_man_made_db, 1.56 * 1.282]
            else [dl_atmospheric_db, dl_man_made_db, 1.56 * 1.282]
        end)::double as decile_db
    from noise
    join requests using (run_id, prediction_id)
    join noise_environments using (run_id, circuit_id)
    cross join (values ('upper'), ('lower')) as sides(side)
),

noise_powers as (
    select
        *,
        (decile_db / 1.282 * ln(10) / 10) ** 2 as variance,
        from_db(fa_db) * exp(variance / 2) as mean_power
    from noises
),

noise_variances as (
    select
        run_id, prediction_id, side,
        sum(mean_power) as total_power,
        case
            when max(decile_db) > 12 then 2 * ln(sum(mean_power) / sum(from_db(fa_db)))
            else ln(1 + sum(mean_power ** 2 * (exp(variance) - 1)) / sum(mean_power) ** 2)
        end as total_variance
    from noise_powers
    group by run_id, prediction_id, side
),

lognormal_totals as (
    select
        run_id, prediction_id,
        min(to_db(total_power / exp(total_variance / 2))) as fa_lognormal_db,
        1.282 * 10 / ln(10) * sqrt(max(total_variance) filter (side = 'upper')) as du_lognormal_db,
        1.282 * 10 / ln(10) * sqrt(max(total_variance) filter (side = 'lower')) as dl_lognormal_db
    from noise_variances
    group by run_id, prediction_id
),

-- The dominant mode delivers the most power. The program has one up to 7,000 km.
dominant_modes as (
    select
        run_id, prediction_id,
        hops as dominant_hops,
        elevation_deg as dominant_elevation_deg,
        lb_db as dominant_lb_db,
        support_probability_pct / 100 as dominant_support_probability,
        case layer when 'E' then 110 else screening_height_km end as dominant_height_km,
        receiver_power(field_strength_dbuv_m, rx_gain_dbi, frequency_mhz) as dominant_power_dbw,
        rx_gain_dbi as dominant_rx_gain_dbi,
        field_strength_dbuv_m as dominant_field_dbuv_m,
        basic_muf_mhz as dominant_muf_mhz
    from mode_signals
    join mode_losses using (run_id, prediction_id, mode_id)
    join mode_selection using (run_id, prediction_id, mode_id)
    join requests using (run_id, prediction_id)
    join modes using (run_id, path_hour_id, mode_id)
    join mode_mufs using (run_id, mode_id)
    join path_hours using (run_id, path_hour_id)
    join paths using (run_id, path_id)
    where distance_km <= 7000
    qualify row_number() over (
        partition by run_id, prediction_id order by dominant_power_dbw desc, mode_id
    ) = 1
),

long_path_figures as (
    select
        run_id, prediction_id, el_dbuv_m, e0_dbuv_m, focusing_gain_db, ly_db, fm_mhz, fl_mhz,
        gyro300_mhz, tx_gain_dbi,
        rx_gain_dbi as long_path_rx_gain_dbi
    from long_path_signals
    join requests using (run_id, prediction_id)
    join path_hours using (run_id, path_hour_id)
    join long_paths using (run_id, path_id)
    join reference_frequencies using (run_id, path_id, epoch_id, hour_utc)
),

reliabilities as (
    select run_id, prediction_id, bcr_pct
    from circuit_reliability
    join grades using (run_id, grade_id)
    where main_grade
)

-- Every prediction has these rows. Left joins leave DuckDB only one order to weigh.
select
    run_id, prediction_id, circuit, year, month, r12, hour_utc, requests.frequency_mhz,
    rx_lat, rx_lon, distance_km, dmax_km, lowest_f2_hops, lowest_e_hops,
    basic_muf_mhz, basic_muf_mhz as muf50_mhz, muf90_mhz, muf10_mhz,
    operational_muf_mhz, owf_mhz, hpf_mhz,
    es_dbuv_m, field_strength_dbuv_m, receiver_power_dbw,
    dominant_elevation_deg as elevation_deg,
    coalesce(dominant_rx_gain_dbi, long_path_rx_gain_dbi) as rx_gain_dbi,
    fa_atmospheric_db, du_atmospheric_db, dl_atmospheric_db,
    fa_man_made_db, du_man_made_db, dl_man_made_db,
    fa_galactic_db, 2 as du_galactic_db, 2 as dl_galactic_db,
    fa_lognormal_db, du_lognormal_db, dl_lognormal_db,
    snr_db, snr_upper_decile_db, snr_lower_decile_db, snr_exceeded_db, bcr_pct,
    dominant_modes.* exclude (run_id, prediction_id),
    long_path_figures.* exclude (run_id, prediction_id, long_path_rx_gain_dbi)
from requests
left join path_hours using (run_id, path_hour_id)
left join circuits using (run_id, circuit_id, path_id)
left join noise_environments using (run_id, circuit_id)
left join epochs using (run_id, epoch_id)
left join path_ends using (run_id, path_id)
left join paths using (run_id, path_id)
left join lowest_modes using (run_id, path_hour_id)
left join path_mufs using (run_id, path_hour_id)
left join operational_mufs using (run_id, path_hour_id, circuit_id)
left join signals using (run_id, prediction_id)
left join noise using (run_id, prediction_id)
left join lognormal_totals using (run_id, prediction_id)
left join snr using (run_id, prediction_id)
left join snr_percentiles using (run_id, prediction_id)
left join reliabilities using (run_id, prediction_id)
left join dominant_modes using (run_id, prediction_id)
left join long_path_figures using (run_id, prediction_id)
