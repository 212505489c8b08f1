"""The modes of paths up to 9,000 km: their rays, MUFs, losses and strengths."""

from skywave.schemas.declarations import Table

ANTENNA_GAINS = "An antenna's gain needs integrals over its currents and its whole pattern."

TABLES = (
    Table(
        "modes",
        grain="path, epoch, hour and mode",
        about="The ray of each of up to three E and six F2 modes.",
        citation="P.533 §5.2.1",
        id="mode_id",
        key=("path_hour_id", "layer", "hops"),
        derived={
            "hop_km": "P.533 §5.1",
            "mirror_height_km": "P.533 (2)",
            "elevation_deg": "P.533 (13)",
            "incidence110_deg": "P.533 (12)",
            "slant_range_km": "P.533 (19)",
        },
    ),
    Table(
        "mode_mufs",
        grain="path, epoch, hour and mode",
        about="Each mode's basic MUF, with its deciles.",
        citation="P.533 §3.3, §3.5",
        key=("mode_id",),
        derived={
            "basic_muf_mhz": "P.533 (1), (3), (7)",
            "muf90_mhz": "P.533 §3.6",
            "muf10_mhz": "P.533 §3.6",
        },
    ),
    Table(
        "mode_selection",
        grain="prediction and mode",
        about="Whether each mode counts. A mode that is left out stays, with the reason.",
        citation="P.533 §3.6, §4",
        key=("prediction_id", "mode_id"),
        derived={
            "support_probability_pct": "P.533 (9), (10)",
            "screening_height_km": "P.533 (14)–(16)",
            "screening_mhz": "P.533 (11)",
            "counted": "P.533 §5.2.1",
            "left_out_because": "P.533 §5.2.1",
        },
        nullable=("screening_height_km", "screening_mhz", "left_out_because"),
    ),
    Table(
        "noon_absorption",
        grain="absorption point and epoch",
        about="The parts of the absorption that hold all day.",
        citation="P.533 §5.2.2",
        key=("path_id", "epoch_id", "point_id"),
        derived={
            "noon_zenith_deg": "P.533 (20)",
            "noon_absorption_factor": "P.533 Fig. 1",
            "absorption_exponent": "P.533 Fig. 3",
        },
    ),
    Table(
        "absorption",
        grain="absorption point, epoch and hour",
        about="The Sun, foE and absorption factor where the method takes the absorption.",
        citation="P.533 §5.2.2",
        key=("path_hour_id", "point_id"),
        derived={
            "solar_zenith_deg": "P.533 (20)",
            "foe_mhz": "P.533 §3.2, P.1239",
            "absorption_factor": "P.533 (20), (21)",
        },
    ),
    Table(
        "fixed_losses",
        grain="path, epoch, hour and mode",
        about="The losses that are the same at every frequency.",
        citation="P.533 §5.2.2",
        key=("mode_id",),
        derived={"lg_db": "P.533 (26)", "lh_db": "P.533 Table 2", "lz_db": "P.533 (18)"},
    ),
    Table(
        "mode_losses",
        grain="prediction and counted mode",
        about="The losses that depend on frequency, and the sum of all the losses.",
        citation="P.533 §5.2.2",
        key=("prediction_id", "mode_id"),
        derived={
            "lbf_db": "P.533 (18)",
            "li_db": "P.533 (20)",
            "lm_db": "P.533 (23)–(25)",
            "lb_db": "P.533 (18)",
        },
    ),
    Table(
        "mode_signals",
        grain="prediction and counted mode",
        about="The antenna gains along each mode's ray, and its field strength.",
        citation="P.533 §5.2.2",
        key=("prediction_id", "mode_id"),
        derived={
            "tx_gain_dbi": "P.533 (17)",
            "rx_gain_dbi": "P.533 (37)",
            "field_strength_dbuv_m": "P.533 (17)",
        },
        supplied=("tx_gain_dbi", "rx_gain_dbi"),
        beyond_sql=ANTENNA_GAINS,
    ),
)
