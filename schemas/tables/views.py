"""The wide views of HF results, which join the stored tables and name things."""

from skywave.schemas.declarations import View

WHEN = ("year", "month", "r12", "hour_utc")

VIEWS = (
    View(
        "predictions",
        grain="circuit, epoch, hour and frequency",
        about="The results that most people want, for each circuit's main grade of service.",
        key=("circuit", *WHEN, "frequency_mhz"),
        columns=(
            "circuit", *WHEN, "frequency_mhz", "area", "role", "tx_lat", "tx_lon", "rx_lat",
            "rx_lon", "distance_km", "basic_muf_mhz", "muf90_mhz", "muf10_mhz",
            "operational_muf_mhz", "owf_mhz", "hpf_mhz", "es_dbuv_m", "field_strength_dbuv_m",
            "receiver_power_dbw", "snr_db", "snr_upper_decile_db", "snr_lower_decile_db",
            "snr90_db", "required_snr_db", "bcr_pct", "prediction_id", "circuit_id",
            "path_hour_id", "path_id", "epoch_id", "strongest_mode", "take_off_deg",
            "cautions",
        ),
    ),
    View(
        "link_budgets",
        grain="prediction and mode",
        about="Each mode's ray, losses and strength. A mode left out has no losses.",
        key=("circuit", *WHEN, "frequency_mhz", "layer", "hops"),
        columns=(
            "circuit", *WHEN, "frequency_mhz", "layer", "hops", "basic_muf_mhz",
            "support_probability_pct", "screening_height_km", "screening_mhz", "counted",
            "left_out_because", "mirror_height_km", "elevation_deg", "slant_range_km", "lbf_db",
            "li_db", "lm_db", "lg_db", "lh_db", "lz_db", "lb_db", "tx_gain_dbi", "rx_gain_dbi",
            "field_strength_dbuv_m", "prediction_id", "mode_id",
        ),
    ),
    View(
        "control_points",
        grain="circuit, epoch, hour and control point",
        about="The place, Sun, layers and magnetic field at each point of P.533's Table 1.",
        key=("circuit", *WHEN, "point"),
        columns=(
            "circuit", *WHEN, "point", "lat", "lon", "solar_zenith_deg", "fof2_mhz", "m3000f2",
            "foe_mhz", "dip100_deg", "gyro100_mhz", "dip300_deg", "gyro300_mhz", "path_hour_id",
            "point_id",
        ),
    ),
    View(
        "receptions",
        grain="circuit, epoch, hour and grade of service",
        about="Reliability over all of a circuit's frequencies.",
        key=("circuit", *WHEN, "grade"),
        columns=(
            "circuit", *WHEN, "grade", "area", "role", "rx_lat", "rx_lon", "required_snr_db",
            "frequency_count", "brr_pct", "circuit_id", "path_hour_id", "grade_id",
            "digital_brr_pct", "orr_pct", "effective_reception_pct", "effective_best_mhz",
            "effective_best_pct",
        ),
    ),
)  # fmt: skip
