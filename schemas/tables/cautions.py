"""Where an HF result lies outside the model's competence. `predictions` gathers these."""

from skywave.schemas.declarations import Table

TABLES = (
    Table(
        "path_cautions",
        grain="path, epoch, hour and caution that applies",
        about="An R12 beyond the maps of foF2, or a lowest mode that is near the limit of 3°.",
        citation="P.533 §3.4, §3.5.1.1",
        key=("path_hour_id", "caution_subject"),
        derived={"caution": "P.533 §3.4, §3.5.1.1"},
    ),
    Table(
        "antenna_cautions",
        grain="circuit, frequency and antenna that needs a caution",
        about="An array far off its design frequency, or a wire that is very short or low.",
        citation="the antenna models",
        key=("circuit_id", "frequency_mhz", "caution_subject"),
        derived={"caution": "the antenna models"},
        scope="run",  # It is small, and one query costs a map less than one for each partition.
    ),
)
