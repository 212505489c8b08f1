"""Noise, signal-to-noise ratio and reliability."""

from skywave.schemas.glossary._forms import count, decibels, loss, percentage, ratio

NOISE_UNIT = "dB(kT0b)"

COLUMNS = (
    count("time_block", "Four-hour block of local time, from 0 at midnight", high=5),
    ratio("next_block_weight", "Weight of the next time block", "", 0, 1),
    decibels("fa_1mhz_db", "Atmospheric noise at 1 MHz in the time block", "Fam", NOISE_UNIT),
    decibels("next_fa_1mhz_db", "Atmospheric noise at 1 MHz in the next block", "Fam", NOISE_UNIT),
    decibels("man_made_1mhz_db", "Man-made noise at 1 MHz", "c", NOISE_UNIT),
    decibels("man_made_slope_db", "Fall of man-made noise in a decade of frequency", "d"),
    decibels("fa_atmospheric_db", "Median atmospheric noise factor", "FaA", NOISE_UNIT),
    loss("du_atmospheric_db", "Upper decile deviation of atmospheric noise", "DuA"),
    loss("dl_atmospheric_db", "Lower decile deviation of atmospheric noise", "DlA"),
    decibels("fa_man_made_db", "Median man-made noise factor", "FaM", NOISE_UNIT),
    loss("du_man_made_db", "Upper decile deviation of man-made noise", "DuM"),
    loss("dl_man_made_db", "Lower decile deviation of man-made noise", "DlM"),
    decibels("fa_galactic_db", "Median galactic noise factor", "FaG", NOISE_UNIT),
    decibels("fa_total_db", "Power sum of the three noise factors", "Fa", NOISE_UNIT),
    loss("du_total_db", "Upper decile deviation of the total noise", "DuN"),
    loss("dl_total_db", "Lower decile deviation of the total noise", "DlN"),
    loss("du_signal_db", "Upper decile deviation of the signal, day to day", "DuSd"),
    loss("dl_signal_db", "Lower decile deviation of the signal, day to day", "DlSd"),
    decibels("snr_db", "Median signal-to-noise ratio in the bandwidth", "S/N"),
    loss("snr_upper_decile_db", "Upper decile deviation of S/N", "DuSN"),
    loss("snr_lower_decile_db", "Lower decile deviation of S/N", "DlSN"),
    decibels("snr90_db", "S/N exceeded for 90 % of the time", "S/N90"),
    decibels("snr_exceeded_db", "S/N exceeded for time_pct of the time", ""),
    percentage("bcr_pct", "Basic circuit reliability", "BCR"),
    count("frequency_count", "Number of frequencies", "n", low=1, high=1_000_000),
    percentage("brr_pct", "Basic reception reliability", "BRR"),
)
