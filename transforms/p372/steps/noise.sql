-- P.372, and P.842 Table 1: the noise at the receiver, in dB above kT0b.
with receivers as materialized (
    select
        run_id, prediction_id, circuit_id, frequency_mhz, month, time_block, next_block_weight,
        fa_1mhz_db, next_fa_1mhz_db,
        hemisphere_of(rx_lat) as hemisphere
    from requests
    join noise_maps using (run_id, path_hour_id)
    join path_hours using (run_id, path_hour_id)
    join path_ends using (run_id, path_id)
    join epochs using (run_id, epoch_id)
),

-- Pz and Px are polynomials in u, which is −0.75 at 1 MHz. The deciles' curves end at 20 MHz.
curve_terms as (
    select
        month, hemisphere, time_block, frequency_mhz, noise_curve,
        (8 * 2 ** log10(frequency_mhz) - 11) / 4 as u,
        coefficient * u ** power as at_frequency,
        coefficient * (-0.75) ** power as at_1mhz,
        coefficient * log10(least(frequency_mhz, 20)) ** power as decile_term
    from (select distinct month, hemisphere, frequency_mhz from receivers)
    join noise_curves using (month, hemisphere)
),

-- Fa = (Fa at 1 MHz · (2 − Pz(−0.75)) − Px(−0.75)) · Pz(u) + Px(u), as a slope and an offset.
curves as (
    select
        month, hemisphere, time_block, frequency_mhz,
        sum(at_frequency) filter (noise_curve = 'pz') as pz,
        sum(at_frequency) filter (noise_curve = 'px') as px,
        (2 - sum(at_1mhz) filter (noise_curve = 'pz')) * pz as slope,
        px - sum(at_1mhz) filter (noise_curve = 'px') * pz as offset_db,
        sum(decile_term) filter (noise_curve = 'du') as du_db,
        sum(decile_term) filter (noise_curve = 'dl') as dl_db
    from curve_terms
    group by month, hemisphere, time_block, frequency_mhz
),

sources as (
    select
        run_id, prediction_id, du_man_made_db, dl_man_made_db,
        between_blocks(
            fa_1mhz_db * this_block.slope + this_block.offset_db,
            next_fa_1mhz_db * next_block.slope + next_block.offset_db,
            next_block_weight
        ) as fa_atmospheric_db,
        between_blocks(this_block.du_db, next_block.du_db, next_block_weight) as du_atmospheric_db,
        between_blocks(this_block.dl_db, next_block.dl_db, next_block_weight) as dl_atmospheric_db,
        man_made_1mhz_db - man_made_slope_db * log10(frequency_mhz) as fa_man_made_db,
        52 - 23 * log10(frequency_mhz) as fa_galactic_db
    from receivers
    join curves as this_block using (month, hemisphere, time_block, frequency_mhz)
    join (select * replace ((time_block + 5) % 6 as time_block) from curves) as next_block
        using (month, hemisphere, time_block, frequency_mhz)
    join noise_environments using (run_id, circuit_id)
)

-- Galactic noise has deciles of 2 dB.
select
    run_id, prediction_id, fa_atmospheric_db, du_atmospheric_db, dl_atmospheric_db,
    fa_man_made_db, fa_galactic_db,
    total_noise(fa_atmospheric_db, fa_man_made_db, fa_galactic_db) as fa_total_db,  -- Step 3
    total_noise(
        fa_atmospheric_db + du_atmospheric_db, fa_man_made_db + du_man_made_db, fa_galactic_db + 2
    ) - fa_total_db as du_total_db,  -- Step 9
    fa_total_db - total_noise(
        fa_atmospheric_db - dl_atmospheric_db, fa_man_made_db - dl_man_made_db, fa_galactic_db - 2
    ) as dl_total_db  -- Step 6
from sources
