"""Where an HF result lies outside the model's competence."""

from skywave.schemas.declarations import Column
from skywave.schemas.glossary._forms import label

COLUMNS = (
    label(
        "caution_subject",
        "What the caution is about",
        "R12",
        "E mode",
        "F2 mode",
        "transmitting antenna",
        "receiving antenna",
    ),
    Column("caution", "text", "Why the result deserves less trust"),
)
