"""The worst of a schedule's collisions, and of a study's named interferers."""

from skywave.catalog.coordination.collisions import WORST_FIRST
from skywave.report.packing import columns
from skywave.report.source import Allowance, Section, Source

MOST_ROWS = 200

_COLLISIONS = f"""
select
    interferer_id, interfering_prediction_id, epoch_id,
    columns('_(requirement|administration|broadcaster|frequency_khz|slot_utc)$'),
    wanted_zones, overlap_minutes, overlap_days, served_points, harmed_points, worst_margin_db,
    reliability_lost_pct
from collisions
order by {WORST_FIRST}
"""

# Means over the minutes that the two share, with that interferer alone.
_POINTS = """
select
    interferer_id, epoch_id, tx_lat, tx_lon, rx_lat, rx_lon,
    weighted_avg(bcr_pct, minutes) as bcr_pct, weighted_avg(ocr_pct, minutes) as ocr_pct
from overall_reliability
join (from situations semi join worst using (interferer_id, epoch_id)) using (situation_id)
join circuits using (circuit_id)
join path_ends using (path_id)
group by all
order by all
"""

_INTERFERERS = """
select prediction_id as interfering_prediction_id, tx_lat, tx_lon
from (from requests semi join worst on prediction_id = interfering_prediction_id)
join circuits using (circuit_id)
join path_ends using (path_id)
order by all
"""

_STATUSES = "select status, count(*) as count from requirements group by all order by 2 desc, 1"

_INTERFERENCE = """
select
    service, interferer, epoch_id, hour_utc, frequency_mhz, grade, count(*) as point_count,
    min(sir_db) as sir_db, any_value(required_sir_db) as required_sir_db,
    avg(bcr_pct) as bcr_pct, avg(ocr_pct) as ocr_pct,
    avg(bcr_pct - ocr_pct) as reliability_lost_pct
from overall_reliability
join sir using (prediction_id, situation_id)
join situations using (situation_id)
join interferers using (interferer_id, service_id, frequency_mhz)
join (select service_id, service_kind, service, required_sir_db from services) using (service_id)
join grades using (grade_id, circuit_id)
where service_kind != 'requirement'
group by service_id, service, interferer, epoch_id, hour_utc, frequency_mhz, grade
order by reliability_lost_pct desc, service, interferer, epoch_id, hour_utc, frequency_mhz, grade
"""


def collisions(source: Source, allowance: Allowance) -> Section | None:
    if not source.has("requirements"):
        return None
    rows = source.rows(_COLLISIONS)
    worst = allowance.first(rows, MOST_ROWS, "collisions, worst first", "collisions")
    allowance.left_out.append(
        "Broadcasts are mapped only in collisions. `requirement_points` has every one's service."
    )
    return {
        "count": len(rows),
        "statuses": columns(source.rows(_STATUSES)),
        "worst": columns(worst),
        "points": columns(source.rows(_POINTS, worst=worst)),
        "interferers": columns(source.rows(_INTERFERERS, worst=worst)),
    }


def interference(source: Source, allowance: Allowance) -> Section | None:
    if source.rows("select 1 from services where service_kind != 'requirement' limit 1").empty:
        return None
    rows = source.rows(_INTERFERENCE)
    if rows.empty:
        return None
    things = "cases of interference, worst first"
    return {"worst": columns(allowance.first(rows, MOST_ROWS, things, "single_interference"))}
