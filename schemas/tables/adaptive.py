"""The reliability of a link that moves to its best frequency."""

from skywave.schemas.declarations import Table

TABLES = (
    Table(
        "point_to_point_circuits",
        grain="circuit",
        about="Those under the study's `circuits`. The points of an area are not among them.",
        citation="the study",
        key=("circuit_id",),
        scope="run",
    ),
    Table(
        "best_frequencies",
        grain="point-to-point circuit, epoch, hour and grade of service",
        about="The frequency with the highest BCR, or the lowest of those that tie.",
        citation="F.2263 §5.3",
        key=("path_hour_id", "circuit_id", "grade_id"),
        derived={"frequency_mhz": "F.2263 §5.3", "best_bcr_pct": "F.2263 §5.3"},
    ),
)
