"""The wide views of LF/MF results."""

from skywave.schemas.declarations import View

_EPOCH = ("year", "month", "r12")
_NOTES = ("out_of_range", "cautions", "stand_ins")

VIEWS = (
    View(
        "lfmf_predictions",
        grain="LF/MF circuit, epoch and hour",
        about="Sky-wave field strength by P.1147. A null result has its reason in the row.",
        key=("circuit", *_EPOCH, "hour_utc", "frequency_khz"),
        columns=(
            "lfmf_method", "circuit", *_EPOCH, "hour_utc", "frequency_khz", "area", "role",
            "tx_lat", "tx_lon", "rx_lat", "rx_lon", "distance_km", "reflecting_layer", "sunset_utc",
            "sunrise_utc", "reference_time_utc", "reference_field_strength_dbuv_m", "lt_db",
            "field_strength_dbuv_m", "field_strength10_dbuv_m", "field_strength1_dbuv_m",
            "midday_field_strength_dbuv_m", *_NOTES, "lfmf_prediction_id", "lfmf_night_id",
            "lfmf_circuit_id", "epoch_id",
        ),
    ),
    View(
        "lfmf_interference",
        grain="LF/MF circuit, epoch and interferer",
        about="Wanted over co-channel sky waves at night. The notes cover both paths.",
        key=("circuit", *_EPOCH, "interfering_circuit"),
        columns=(
            "circuit", *_EPOCH, "interfering_circuit", "frequency_khz", "area", "rx_lat", "rx_lon",
            "reference_field_strength_dbuv_m", "interfering_field_strength_dbuv_m",
            "wanted_to_interferer_db", "wanted_to_interferer10_db", "wanted_to_interference_db",
            "wanted_to_interference10_db", *_NOTES, "lfmf_night_id", "lfmf_interferer_night_id",
        ),
    ),
    View(
        "lfmf_separations",
        grain="separation, epoch, bearing and percentage of time",
        about="How far from a transmitter its night-time sky wave stays below a level.",
        key=("area", *_EPOCH, "tx_bearing_deg", "time_pct"),
        columns=(
            "area", *_EPOCH, "tx_bearing_deg", "time_pct", "frequency_khz", "level_dbuv_m",
            "separation_km", "no_separation_because", "cautions", "stand_ins", "lfmf_radial_id",
            "lfmf_night_id", "epoch_id",
        ),
    ),
)  # fmt: skip
