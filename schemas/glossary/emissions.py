"""Kinds of emission."""

from skywave.schemas.glossary._forms import label

COLUMNS = (
    label("emission", "Kind of emission"),
    label("emission_source", "The S/N that the emission needs, and who says so"),
)
