"""The reliability of a link that moves to its best frequency."""

from skywave.schemas.declarations import Table, View
from skywave.schemas.tables.views import WHEN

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
        about="Of those up to the HPF, the one with the highest BCR, and then S/N. Null if none.",
        citation="F.2263 §5.3",
        key=("path_hour_id", "circuit_id", "grade_id"),
        derived={"frequency_mhz": "F.2263 §5.3", "best_bcr_pct": "F.2263 §5.3"},
        nullable=("frequency_mhz",),
        corrections=("The best frequency is never above the HPF, and S/N settles a tie.",),
    ),
    Table(
        "adaptive_service_reliability",
        grain="point-to-point circuit and grade of service",
        about="The best frequency's BCR, averaged over all the run's months, hours and R12.",
        citation="F.2263 §5.3",
        key=("circuit_id", "grade_id"),
        derived={"epoch_hour_count": "F.2263 §5.3", "mean_best_bcr_pct": "F.2263 §5.3"},
    ),
)

VIEWS = (
    View(
        "adaptive_receptions",
        grain="point-to-point circuit, epoch, hour and grade of service",
        about="The best frequency and its BCR (F.2263), beside the BRR of all frequencies (P.842).",
        key=("circuit", *WHEN, "grade"),
        columns=(
            "circuit", *WHEN, "grade", "frequency_mhz", "best_bcr_pct", "brr_pct", "circuit_id",
            "path_hour_id", "grade_id",
        ),
    ),
    View(
        "adaptive_services",
        grain="point-to-point circuit and grade of service",
        about="F.2263's service reliability, over all the run's months, hours and R12.",
        key=("circuit", "grade"),
        columns=(
            "circuit", "grade", "distance_km", "required_snr_db", "epoch_hour_count",
            "mean_best_bcr_pct", "circuit_id", "grade_id",
        ),
    ),
)  # fmt: skip
