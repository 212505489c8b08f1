"""The reliability of a link that moves to its best frequency."""

from skywave.schemas.glossary._forms import percentage

COLUMNS = (
    percentage("best_bcr_pct", "BCR of the best frequency: F.2263's reception reliability", "R"),
)
