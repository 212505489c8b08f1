"""The reliability of a link that moves to its best frequency."""

from skywave.schemas.glossary._forms import count, percentage

COLUMNS = (
    percentage("best_bcr_pct", "BCR of the best frequency: F.2263's reception reliability", "R"),
    count("epoch_hour_count", "Combinations of month, R12 and hour", "n", low=1, high=100_000_000),
    percentage("mean_best_bcr_pct", "Mean of best_bcr_pct: F.2263's service reliability", "S"),
)
