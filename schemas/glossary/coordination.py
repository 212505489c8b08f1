"""A broadcast schedule's requirements, and their collisions."""

from dataclasses import replace

from skywave.schemas.declarations import Column
from skywave.schemas.glossary._forms import angle, count, decibels, label, percentage, row_id
from skywave.schemas.glossary.interference import MINUTES_IN_A_MONTH, MOST_POINTS

_NUMBER = Column("requirement", "int64", "Number of the requirement in the schedule", low=0)
_WHO = (
    label("administration", "Code of the administration that notified it"),
    label("broadcaster", "Code of the broadcaster"),
    label("frequency_manager", "Code of the frequency management organisation"),
    label("site", "Code of the transmitter site"),
)
_NAMES = (
    label("site_name", "Name of the transmitter site"),
    label("broadcaster_name", "Name of the broadcaster"),
)
_CHANNEL = Column("channel_khz", "float64", "Carrier frequency", "kHz", "f", 2000, 30_000)
_SLOT = label("slot_utc", "Start and end of the slot, as HHMM-HHMM")
_ZONES = label("zones", "The CIRAF zones that it aims at")
_ID = row_id("requirement_id", "a requirement: a row of a schedule")


def _in_role(role: str, column: Column, name: str = "") -> Column:
    same_as = column.name if column is _ID else ""
    meaning = f"The {role} requirement: {column.meaning[0].lower()}{column.meaning[1:]}"
    return replace(column, name=f"{role}_{name or column.name}", meaning=meaning, same_as=same_as)


COLUMNS = (
    _ID,
    _NUMBER,
    *_WHO,
    _CHANNEL,
    *(_in_role(role, one) for role in ("wanted", "interfering") for one in (_ID, _NUMBER, *_WHO)),
    *(_in_role(role, _CHANNEL, "frequency_khz") for role in ("wanted", "interfering")),
    *(_in_role(role, one) for role in ("wanted", "interfering") for one in (_SLOT, _ZONES)),
    *(_in_role(role, one) for role in ("wanted", "interfering") for one in _NAMES),
    label("code_kind", "The column of requirements that has the code", *(c.name for c in _WHO)),
    label("code", "A code, as the schedule writes it"),
    label("code_name", "The name that the code stands for"),
    label(
        "collision_kind",
        "Booked twice if the rows share a site and a channel, and else own organisation if they "
        "share a broadcaster or a frequency manager",
        "others",
        "own organisation",
        "booked twice",
    ),
    count("line", "Line of the requirements file", low=1, high=100_000_000),
    label(
        "status", "What became of the row", "used", "not on the air", "set aside", "wants a channel"
    ),
    label("reason", "Why the row was set aside"),
    label("note", "What was assumed in reading or planning the row"),
    label("antenna_note", "How the antenna's model is only an approximation"),
    label("start_utc", "Start of the slot, as HHMM"),
    label("stop_utc", "End of the slot, as HHMM; one before the start is on the next day"),
    label("weekdays", "Days on which the slot starts; 1 is Sunday"),
    label("first_day", "First date on which the slot may start"),
    label("last_day", "Last date on which the slot may start"),
    _ZONES,
    label("antenna_code", "Code of the antenna"),
    angle("slew_deg", "Slew of the beam, clockwise", "", -90, 90),
    Column("design_khz", "float64", "Design frequency; null is the carrier's", "kHz", low=0),
    label("modulation", "Kind of emission", "dsb", "ssb", "drm"),
    label("language", "Code of the programme's language"),
    count("test_point", "Number of the test point", high=MOST_POINTS),
    label("zone", "The CIRAF zone and quadrant that the test point lies in"),
    Column("overlap_minutes", "int16", "Minutes of the day that both use", "min", "", 1, 24 * 60),
    count("overlap_days", "Days of the month on which they overlap", low=1, high=31),
    Column(
        "monthly_overlap_minutes", "int32", "Overlap in the month", "min", "", 1, MINUTES_IN_A_MONTH
    ),
    count("served_points", "Points whose BCR reaches pT in some hour of overlap", high=MOST_POINTS),
    count("harmed_points", "Points whose OCR is below pT in such an hour", high=MOST_POINTS),
    percentage("harmed_points_pct", "Share of the served points that are harmed"),
    decibels("worst_margin_db", "Lowest median S/I less the required S/I, where it is served", ""),
    percentage("reliability_lost_pct", "Mean of BCR less OCR, where and when it is served"),
    Column("lost_point_minutes", "float64", "Reception lost, summed over points", "min", low=0),
)
