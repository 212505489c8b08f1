"""Digital systems: their reliability by P.533 §10 and P.842 §9, and their frame errors."""

from skywave.schemas.declarations import Table, View
from skywave.schemas.tables.views import WHEN

TABLES = (
    Table(
        "digital_windows",
        grain="circuit with a digital system's windows",
        about="The system parameters of P.533's method.",
        citation="P.533 §10.2.1",
        key=("circuit_id",),
        given=(
            "amplitude_ratio_db", "time_window_ms", "frequency_window_hz", "required_echo_sir_db",
        ),
    ),
    Table(
        "spread_limits",
        grain="circuit with a digital system's spreads",
        about="The system parameters of P.842's simple method.",
        citation="P.842 §9",
        key=("circuit_id",),
        given=("max_time_spread_ms", "max_frequency_spread_hz"),
    ),
    Table(
        "frame_formats",
        grain="circuit with a digital system's frames",
        about="The length of a frame, and the bit errors at the required S/N.",
        citation="the study",
        key=("circuit_id",),
        given=("bit_error_ratio", "frame_bits"),
    ),
    Table(
        "frame_error_ratios",
        grain="circuit with a digital system's frames",
        about="How many frames are lost, if bit errors are independent.",
        citation="F.2263 §5.7",
        key=("circuit_id",),
        derived={"frame_error_ratio": "F.2263 §5.7"},
    ),
    Table(
        "mode_windows",
        grain="prediction and counted mode of a circuit with windows",
        about="Whether each mode helps or interferes, and what an F2 mode in the window scatters.",
        citation="P.533 §10.2.3, §10.3",
        key=("prediction_id", "mode_id"),
        derived={
            "receiver_power_dbw": "P.533 (37)",
            "below_dominant_db": "P.533 §10.2.3, steps 1 and 2",
            "excess_delay_ms": "P.533 §10.2.3, step 3",
            "arrival": "P.533 §10.2.3, steps 2 and 3",
            "time_scatter_dbw": "P.533 §10.3, step 7; Appendix 1 §1",
            "frequency_scatter_dbw": "P.533 §10.3, step 8; Appendix 1 §2",
        },
        nullable=("time_scatter_dbw", "frequency_scatter_dbw"),
    ),
    Table(
        "scatter_occurrence",
        grain="control point, epoch and hour of a path with windows",
        about="How often the equatorial F region scatters at each point of Table 1d.",
        citation="P.533 Appendix 1 §3",
        key=("path_hour_id", "point_id"),
        derived=dict.fromkeys(
            (
                "local_time_h", "scatter_dip_factor", "scatter_time_factor",
                "scatter_sunspot_factor", "scatter_month_factor", "scatter_probability_pct",
            ),
            "P.533 Appendix 1 §3",
        ),
    ),
    Table(
        "digital_signals",
        grain="prediction of a circuit with windows",
        about="The signal within the window, against what falls outside. Null where there is none.",
        citation="P.533 §10.2.3, §10.3",
        key=("prediction_id",),
        derived={
            "window_power_dbw": "P.533 §10.2.3, step 4",
            "multimode_sir_db": "P.533 §10.2.3, step 5",
            "scatter_sir_db": "P.533 §10.3, step 9",
            "scatter_probability_pct": "P.533 Appendix 1 §3",
            "delay_spread_ms": "P.533 §10.2.3, beyond 9,000 km",
        },
        nullable=(
            "window_power_dbw", "multimode_sir_db", "scatter_sir_db", "scatter_probability_pct",
            "delay_spread_ms",
        ),
    ),
    Table(
        "digital_reliability",
        grain="prediction and grade of service of a circuit with windows",
        about="How often noise, late modes and equatorial scatter all allow the service.",
        citation="P.533 §10.2, §10.3",
        key=("prediction_id", "grade_id"),
        derived={
            "window_snr_db": "P.533 §10.2.3, step 4",
            "window_bcr_pct": "P.842 Table 1, step 11",
            "multimode_reliability_pct": "P.533 §10.2.3, step 5",
            "scatter_reliability_pct": "P.533 §10.3, step 9",
            "digital_reliability_pct": "P.533 (42)",
        },
        nullable=("window_snr_db",),
        may_lack=("own_fading",),
    ),
    Table(
        "simple_digital_reliability",
        grain="prediction and grade of service of a circuit with spreads",
        about="BCR times the chances that the spreads in time and frequency are borne.",
        citation="P.842 §9",
        key=("prediction_id", "grade_id"),
        derived=dict.fromkeys(
            (
                "time_spread_ms", "frequency_spread_hz", "time_reliability_pct",
                "frequency_reliability_pct", "simple_digital_bcr_pct",
            ),
            "P.842 §9",
        ),
    ),
)  # fmt: skip

VIEWS = (
    View(
        "digital_predictions",
        grain="circuit with windows, epoch, hour, frequency and grade of service",
        about="P.533's digital reliability and its factors, beside the analogue BCR.",
        key=("circuit", *WHEN, "frequency_mhz", "grade"),
        columns=(
            "circuit", *WHEN, "frequency_mhz", "grade", "required_snr_db", "bcr_pct",
            "window_snr_db", "window_bcr_pct", "multimode_sir_db", "delay_spread_ms",
            "multimode_reliability_pct", "scatter_sir_db", "scatter_probability_pct",
            "scatter_reliability_pct", "digital_reliability_pct", "prediction_id", "grade_id",
        ),
    ),
    View(
        "digital_modes",
        grain="prediction and counted mode of a circuit with windows",
        about="When each mode arrives, and what it does to the digital system.",
        key=("circuit", *WHEN, "frequency_mhz", "layer", "hops"),
        columns=(
            "circuit", *WHEN, "frequency_mhz", "layer", "hops", "receiver_power_dbw",
            "below_dominant_db", "delay_ms", "excess_delay_ms", "arrival", "time_scatter_dbw",
            "frequency_scatter_dbw", "prediction_id", "mode_id",
        ),
    ),
    View(
        "simple_digital_predictions",
        grain="circuit with spreads, epoch, hour, frequency and grade of service",
        about="P.842's simple digital BCR and its factors.",
        key=("circuit", *WHEN, "frequency_mhz", "grade"),
        columns=(
            "circuit", *WHEN, "frequency_mhz", "grade", "bcr_pct", "time_spread_ms",
            "time_reliability_pct", "frequency_spread_hz", "frequency_reliability_pct",
            "simple_digital_bcr_pct", "prediction_id", "grade_id",
        ),
    ),
    View(
        "frame_errors",
        grain="circuit with a digital system's frames",
        about="The frame error ratio that its bit error ratio gives.",
        key=("circuit",),
        columns=("circuit", "bit_error_ratio", "frame_bits", "frame_error_ratio", "circuit_id"),
    ),
)  # fmt: skip
