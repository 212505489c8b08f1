"""Digital systems: their windows, late modes, scatter and errors."""

from skywave.schemas.declarations import Column
from skywave.schemas.glossary._forms import decibels, label, percentage, ratio

IN_WINDOW, LATE, TOO_WEAK = "within the window", "late", "too weak to matter"


def _setting(name: str, meaning: str, unit: str, symbol: str) -> Column:
    return Column(name, "float64", meaning, unit, symbol, 0)


COLUMNS = (
    _setting("amplitude_ratio_db", "How far below the strongest a mode still matters", "dB", "A"),
    _setting("time_window_ms", "Time after the first mode in which others help", "ms", "Tw"),
    _setting("frequency_window_hz", "Width within which scatter does no harm", "Hz", "Fw"),
    Column("required_echo_sir_db", "float64", "Required S/I over echoes raised by A", "dB", "S/Ir"),
    _setting("max_time_spread_ms", "Time spread that the system bears", "ms", "T0"),
    _setting("max_frequency_spread_hz", "Frequency dispersion that the system bears", "Hz", "F0"),
    Column("bit_error_ratio", "float64", "Share of bits that are wrong", "", "BER", 0, 0.5),
    Column("frame_bits", "int32", "Length of a frame", "bits", "", 1),
    Column("frame_error_ratio", "float64", "Share of frames with a wrong bit", "", "FER", 0, 1),
    Column("below_dominant_db", "float32", "Field strength below the strongest mode", "dB", low=0),
    Column("excess_delay_ms", "float32", "Delay after the first mode that matters", "ms"),
    label("arrival", "What the mode is to the digital system", IN_WINDOW, LATE, TOO_WEAK),
    decibels("time_scatter_dbw", "Scatter at the end of the time window", "pTspread", "dBW"),
    decibels("frequency_scatter_dbw", "Scatter at the frequency window's edge", "pFspread", "dBW"),
    ratio("scatter_dip_factor", "Factor for the magnetic dip", "Fλd", 0, 1),
    ratio("scatter_time_factor", "Factor for the local time", "FTl", 0, 1),
    ratio("scatter_sunspot_factor", "Factor for the sunspot number", "FR", 0, 1),
    ratio("scatter_month_factor", "Factor for the month", "FS", 0, 1),
    percentage("scatter_probability_pct", "Share of days with equatorial scatter", "probocc"),
    decibels("window_power_dbw", "Receiver power that arrives within the time window", "S", "dBW"),
    decibels("multimode_sir_db", "The window's modes over the late ones, raised by A", "S/I"),
    decibels("scatter_sir_db", "The window's modes over their scatter, raised by A", "S/I"),
    Column("delay_spread_ms", "float32", "Spread of a long path's composite signal", "ms", low=3),
    decibels("window_snr_db", "Median S/N of what arrives within the time window", "S/N"),
    percentage("window_bcr_pct", "BCR of what arrives within the time window", "BCR"),
    percentage("multimode_reliability_pct", "Reliability against late modes", "RM"),
    percentage("scatter_reliability_pct", "Reliability on a day with scatter", "RSmax"),
    percentage("digital_reliability_pct", "Reliability against noise, late modes and scatter"),
    Column("time_spread_ms", "float32", "Median time spread", "ms", "Tm", 0, 7),
    Column("frequency_spread_hz", "float32", "Median frequency dispersion", "Hz", "Fm", 0, 5),
    percentage("time_reliability_pct", "How often the time spread is borne", "RT"),
    percentage("frequency_reliability_pct", "How often the frequency dispersion is borne", "RF"),
    percentage("simple_digital_bcr_pct", "BCR of a digital system, by the simple method", "BCR"),
)
