"""The evidence for the sunspot numbers that a study looks up."""

from skywave.schemas.declarations import Table

TABLES = (
    Table(
        "sunspots",
        grain="epoch whose R12 was looked up",
        about="R12 is the published number times the factor.",
        citation="the study's sunspot sources",
        key=("epoch_id",),
        given=(
            *("year", "month", "r12", "raw_sunspot_number", "sunspot_factor", "is_forecast"),
            *("sunspot_source", "source_sha256"),
        ),
        scope="run",
    ),
)
