"""The coefficients, figures and printed tables that ship with the package."""

from skywave.schemas.declarations import Table


def _reference(
    name: str, citation: str, grain: str, about: str, key: tuple[str, ...], *values: str
) -> Table:
    return Table(name, grain, about, citation, key, given=values, scope="reference")


TABLES = (
    _reference(
        "mid_month_sun",
        "P.533 §5.2.2",
        "month",
        "Where the Sun stands in the middle of the month.",
        ("month",),
        "declination_deg",
        "equation_of_time_min",
    ),
    _reference(
        "field_coefficients",
        "P.1239",
        "spherical harmonic",
        "The magnetic field of 1960.",
        ("degree", "harmonic_order"),
        "g_gauss",
        "h_gauss",
    ),
    _reference(
        "fof2_coefficients",
        "P.1239",
        "month, R12 of 0 or 100, and term",
        "The CCIR maps of foF2.",
        ("month", "r12", "place_term", "time_term"),
        "coefficient",
    ),
    _reference(
        "m3000f2_coefficients",
        "P.1239",
        "month, R12 of 0 or 100, and term",
        "The CCIR maps of M(3000)F2.",
        ("month", "r12", "place_term", "time_term"),
        "coefficient",
    ),
    _reference(
        "muf_decile_ratios",
        "P.1239 Tables 2 and 3",
        "season, range of R12, latitude and time block",
        "The F2 layer's variation within the month. Block k is centred on 4k hours.",
        ("season", "r12_band", "abs_lat_deg", "time_block"),
        "lower_decile_ratio",
        "upper_decile_ratio",
    ),
    _reference(
        "operational_ratios",
        "P.1240 Table 1",
        "power class, season and day or night",
        "Operational over basic MUF.",
        ("high_power", "season", "daytime"),
        "operational_ratio",
    ),
    _reference(
        "noon_absorption_curves",
        "P.533 Fig. 1",
        "northern month and latitude",
        "ATnoon. South of the equator the month is shifted by six.",
        ("month", "abs_lat_deg"),
        "noon_absorption_factor",
    ),
    _reference(
        "absorption_exponent_curves",
        "P.533 Fig. 3",
        "northern month, segment and power",
        "The exponent p, as a polynomial in the modified dip scaled to ±1 on each segment.",
        ("month", "dip_segment", "power"),
        "dip_break_deg",
        "coefficient",
    ),
    _reference(
        "auroral_losses",
        "P.533 Table 2",
        "hop length, season, geomagnetic latitude and local time",
        "Lh. It is 0 below 42.5°.",
        ("long_hop", "season", "from_geomagnetic_lat_deg", "from_local_hour"),
        "lh_db",
    ),
    _reference(
        "season_factors",
        "P.533 Table 4",
        "pair of latitude zones and month",
        "I in equation (33).",
        ("one_zone", "other_zone", "month"),
        "season_factor",
    ),
    _reference(
        "winter_anomaly_factors",
        "P.533 Table 5",
        "hemisphere and month",
        "Aw at 60° latitude.",
        ("hemisphere", "month"),
        "winter_anomaly_factor",
    ),
    _reference(
        "noise_map_coefficients",
        "P.372",
        "month, time block and term",
        "The maps of atmospheric noise at 1 MHz.",
        ("month", "time_block", "longitude_term", "latitude_term"),
        "coefficient",
    ),
    _reference(
        "noise_map_trends",
        "P.372",
        "month, time block and power",
        "The straight line from pole to pole that the noise maps add to.",
        ("month", "time_block", "power"),
        "coefficient",
    ),
    _reference(
        "noise_curves",
        "P.372",
        "curve, month, hemisphere, time block and power",
        "How atmospheric noise and its deciles vary with frequency.",
        ("noise_curve", "month", "hemisphere", "time_block", "power"),
        "coefficient",
    ),
    _reference(
        "fading_deciles",
        "P.842 Table 2",
        "latitude class and ratio of f to the basic MUF",
        "The signal's day-to-day decile deviations. The last row serves all higher ratios.",
        ("high_latitude", "up_to_muf_ratio"),
        "dl_signal_db",
        "du_signal_db",
    ),
)
