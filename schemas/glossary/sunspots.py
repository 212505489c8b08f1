"""Where a month's R12 came from."""

from skywave.schemas.declarations import Column
from skywave.schemas.glossary._forms import label

COLUMNS = (
    Column("raw_sunspot_number", "float64", "Smoothed number as published, version 2", low=0),
    Column("sunspot_factor", "float64", "Ratio of version 1 to version 2", low=0, high=2),
    Column("is_forecast", "bool", "Whether the number was forecast rather than observed"),
    label("sunspot_source", "The file, or the URL without its credentials or query"),
    label("source_sha256", "SHA-256 of the source's content"),
)
