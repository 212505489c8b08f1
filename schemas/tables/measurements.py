"""What sg3-plus adds, and the correction by the user's own measurements. Neither is ITU's."""

from skywave.schemas.declarations import Table, View
from skywave.schemas.tables.views import WHEN

_PLUS, _CORRECTION = (
    "sg3-plus, which is no ITU method",
    "skywave's own rule, which is no ITU method",
)
_OWN_HOUR = ("own_hour_dbuv_m", "own_hour_power_dbw")
_MEASURED = ("year", "month", "hour_utc", "frequency_mhz")

TABLES = (
    Table(
        "own_hour_signals",
        grain="prediction by sg3-plus",
        about="The hour's own signal, before it is averaged. Null where there is none.",
        citation=_PLUS,
        key=("prediction_id",),
        derived=dict.fromkeys(_OWN_HOUR, "sg3-plus"),
        nullable=_OWN_HOUR,
    ),
    Table(
        "averaged_hours",
        grain="prediction by sg3-plus, and each of three hours",
        about="The signals of the hour and of those on either side, whether on the air or not.",
        citation=_PLUS,
        key=("prediction_id", "hours_later"),
        derived=dict.fromkeys(("averaged_hour_utc", *_OWN_HOUR), "sg3-plus"),
        nullable=_OWN_HOUR,
        beyond_sql="It runs the steps up to `own_hour_signals` again, for the unasked hours.",
    ),
    Table(
        "measurements",
        grain="circuit, month, hour and frequency that was measured",
        about="The user's monthly medians of field strength.",
        citation="the study",
        key=("circuit_id", *_MEASURED),
        given=("r12", "measured_dbuv_m", "reading_count"),
        nullable=("reading_count",),
    ),
    Table(
        "residuals",
        grain="measurement",
        about="What the run's method predicts for it. Null where no mode counts.",
        citation=_CORRECTION,
        key=("circuit_id", *_MEASURED),
        derived={
            "predicted_dbuv_m": "P.533 §5",
            "basic_muf_mhz": "P.533 §3.1",
            "residual_db": "the correction",
        },
        nullable=("predicted_dbuv_m", "residual_db"),
        supplied=("predicted_dbuv_m", "basic_muf_mhz"),
        beyond_sql="It runs the steps up to `signals` again, for the months that were measured.",
    ),
    Table(
        "corrections",
        grain="measured path, and month, hour and frequency that is predicted or measured",
        about="The correction, from the path's latest four earlier months of measurements.",
        citation=_CORRECTION,
        key=("path_id", *_MEASURED),
        derived=dict.fromkeys(
            ("history_months", "path_bias_db", "frequency_bias_db", "correction_db"),
            "the correction",
        ),
    ),
    Table(
        "corrected_reliability",
        grain="prediction on a measured path, and grade of service",
        about="The signal and the reliability with the correction added.",
        citation="P.842 §3",
        key=("prediction_id", "grade_id"),
        derived={
            "history_months": "the correction",
            "correction_db": "the correction",
            "corrected_dbuv_m": "the correction",
            "corrected_snr_db": "P.533 (39)",
            "corrected_bcr_pct": "P.842 Table 1, step 11",
        },
        nullable=("corrected_dbuv_m", "corrected_snr_db"),
    ),
)

VIEWS = (
    View(
        "corrected_predictions",
        grain="circuit, epoch, hour and frequency of a study with measurements",
        about="`predictions` with the correction added. That is 0 with no earlier measurements.",
        key=("circuit", *WHEN, "frequency_mhz"),
        columns=(
            "circuit", *WHEN, "frequency_mhz", "history_months", "correction_db",
            "field_strength_dbuv_m", "snr_db", "required_snr_db", "bcr_pct", "prediction_id",
            "circuit_id", "grade_id",
        ),
    ),
    View(
        "measured_predictions",
        grain="measurement",
        about="Each measurement beside its prediction, and the correction that its month had.",
        key=("circuit", *_MEASURED),
        columns=(
            "circuit", *WHEN, "frequency_mhz", "distance_km", "basic_muf_mhz", "reading_count",
            "measured_dbuv_m", "predicted_dbuv_m", "residual_db", "history_months",
            "correction_db", "corrected_dbuv_m", "corrected_residual_db", "circuit_id", "path_id",
        ),
    ),
)  # fmt: skip
