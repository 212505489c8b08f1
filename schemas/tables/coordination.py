"""A broadcast schedule: its requirements, their service and their collisions."""

from skywave.schemas.declarations import Table, View
from skywave.schemas.tables.interference import BASIC_SERVICE, OVERALL_SERVICE
from skywave.schemas.tables.views import WHEN

_WHO = ("administration", "broadcaster", "frequency_manager", "site")
_ROW = (
    "reason", "channel_khz", "start_utc", "stop_utc", "weekdays", "first_day", "last_day", *_WHO,
    "zones", "power_kw", "bearing_deg", "antenna_code", "slew_deg", "design_khz", "modulation",
    "language", "antenna_note", "note",
)  # fmt: skip
_OVERLAP = ("overlap_minutes", "overlap_days", "monthly_overlap_minutes")
_HARM = {
    "served_points": "P.842 Appendix 1",
    "harmed_points": "P.842 §6",
    "harmed_points_pct": "P.842 §8",
    "worst_margin_db": "P.842 Table 3, step 12",
    "lost_point_minutes": "P.842 Table 3, steps 13 and 14",
    "reliability_lost_pct": "P.842 Table 3, steps 13 and 14",
}
_WORST = ("prediction_id", "interfering_prediction_id")

TABLES = (
    Table(
        "requirements",
        grain="row of a broadcast schedule",
        about="Every row is used, not on the air in the study's months, or set aside.",
        citation="the study",
        id="requirement_id",
        key=("requirement",),
        given=("line", "status", *_ROW, "service_area_pct", "service_time_pct", "service_id"),
        nullable=(*_ROW, "service_id"),
        scope="run",
    ),
    Table(
        "code_names",
        grain="code that a broadcast schedule uses",
        about="The names of its sites, broadcasters, frequency managers and administrations.",
        citation="the study",
        key=("code_kind", "code"),
        given=("code_name",),
        scope="run",
    ),
    Table(
        "requirement_pairs",
        grain="ordered pair of requirements, and epoch",
        about="Those that are on the air together, on the same or an adjacent channel.",
        citation="the study",
        key=("interferer_id", "epoch_id"),
        given=("wanted_requirement_id", "interfering_requirement_id", *_OVERLAP),
        scope="run",
    ),
    Table(
        "circuit_test_points",
        grain="circuit of a schedule",
        about="The test point at which it ends.",
        citation="the study",
        key=("circuit_id",),
        given=("test_point", "zone"),
    ),
    Table(
        "requirement_reliability",
        grain="requirement, test point, epoch and hour",
        about="OCR against all interferers: the mean over the hour's situations, by their minutes.",
        citation="P.842 §6, §8",
        key=("prediction_id", "service_id"),
        given=("epoch_id", "hour_utc", "circuit_id", "minutes"),
        derived={
            "bcr_pct": "P.842 Table 3, step 13",
            "ocr_pct": "P.842 Table 3, step 14",
            "cc_pct": "P.842 §8",
        },
        nullable=("cc_pct",),
    ),
    Table(
        "requirement_compatibility",
        grain="requirement, epoch and hour",
        about="Its service over its test points, without interference and with it.",
        citation="P.842 §5, §6, §8",
        key=("service_id", "epoch_id", "hour_utc"),
        given=("minutes",),
        derived=BASIC_SERVICE | OVERALL_SERVICE,
        nullable=("tsc_pct", "asc_pct"),
        scope="run",
    ),
    Table(
        "pair_compatibility",
        grain="ordered pair of requirements, and epoch",
        about="What one does to the other, if anything. The predictions have the worst margin.",
        citation="P.842 §6, §8",
        key=("interferer_id", "epoch_id"),
        given=("wanted_requirement", "interfering_requirement", *_WORST),
        derived=_HARM,
        nullable=("harmed_points_pct", "worst_margin_db", "reliability_lost_pct", *_WORST),
        scope="run",
    ),
)

VIEWS = (
    View(
        "collisions",
        grain="ordered pair of requirements in which one harms the other, and epoch",
        about="The interferer alone takes a point that was served below the service's reliability.",
        key=("wanted_requirement", "interfering_requirement", "year", "month", "r12"),
        columns=(
            "wanted_requirement", "interfering_requirement", "year", "month", "r12",
            "wanted_frequency_khz", "interfering_frequency_khz", "wanted_slot_utc",
            "interfering_slot_utc", "wanted_zones", "interfering_zones",
            *(f"{role}_{name}" for role in ("wanted", "interfering") for name in _WHO),
            *_OVERLAP, *_HARM, "interferer_id", "epoch_id", *_WORST, "collision_kind",
            "wanted_site_name", "wanted_broadcaster_name", "interfering_site_name",
            "interfering_broadcaster_name",
        ),
    ),
    View(
        "requirement_points",
        grain="requirement, test point, epoch and hour",
        about="A broadcast's reliability at each of its points, alone and against all interferers.",
        key=("requirement", "test_point", *WHEN),
        columns=(
            "requirement", "test_point", *WHEN, "channel_khz", "zone", "rx_lat", "rx_lon",
            "minutes", "field_strength_dbuv_m", "bcr_pct", "cc_pct", "ocr_pct", "prediction_id",
            "service_id",
        ),
    ),
    View(
        "requirement_services",
        grain="requirement, epoch and hour",
        about="A broadcast's service and area reliability, and its compatibility.",
        key=("requirement", *WHEN),
        columns=(
            "requirement", *WHEN, "channel_khz", *_WHO, "minutes", "service_area_pct",
            "service_time_pct", *BASIC_SERVICE, *OVERALL_SERVICE, "service_id", "epoch_id",
        ),
    ),
)  # fmt: skip
