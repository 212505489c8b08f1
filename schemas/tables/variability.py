"""A study's own fading and Rop, and the signal for any percentage of the time."""

from skywave.schemas.declarations import Table, View
from skywave.schemas.tables.views import WHEN

_DEVIATIONS = ("own_du_signal_db", "own_dl_signal_db", "own_du_hour_db", "own_dl_hour_db")
_EXCEEDED = ("field_exceeded_dbuv_m", "power_exceeded_dbw")

TABLES = (
    Table(
        "own_fading",
        grain="circuit with `fading`",
        about="Decile deviations that replace P.842's. Where one is null, P.842's holds.",
        citation="P.533 §8",
        key=("circuit_id",),
        given=_DEVIATIONS,
        nullable=_DEVIATIONS,
    ),
    Table(
        "own_operational_ratios",
        grain="circuit with `operational_ratio`",
        about="An Rop from experience of the circuit, which replaces that of P.1240 Table 1.",
        citation="P.533 §3.7",
        key=("circuit_id",),
        given=("own_operational_ratio",),
    ),
    Table(
        "signal_percentiles",
        grain="prediction and percentage of time",
        about="Field strength and receiver power for each of the study's time_percentages.",
        citation="P.533 §8",
        key=("prediction_id", "time_pct"),
        derived=dict.fromkeys(_EXCEEDED, "P.533 §8"),
        nullable=_EXCEEDED,
        may_lack=("own_fading",),
    ),
)

VIEWS = (
    View(
        "percentiles",
        grain="circuit, epoch, hour, frequency and percentage of time",
        about="The field strength, receiver power and S/N exceeded for that share of the time.",
        key=("circuit", *WHEN, "frequency_mhz", "time_pct"),
        columns=(
            "circuit", *WHEN, "frequency_mhz", "time_pct", *_EXCEEDED, "snr_exceeded_db",
            "prediction_id",
        ),
    ),
)  # fmt: skip
