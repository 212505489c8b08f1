"""A schedule's collisions, and the worst of a study's named interferers."""

from itertools import pairwise

import pandas as pd

from skywave.catalog.coordination.collisions import WORST_FIRST
from skywave.report.packing import columns
from skywave.report.source import Allowance, Section, Source
from skywave.transforms.positions import run_starts

MOST_ROWS = 200
MOST_MAPPED = 20_000

_COLLISIONS = f"""
select
    interferer_id, epoch_id, prediction_id, interfering_prediction_id, wanted_requirement,
    interfering_requirement, collision_kind, overlap_minutes, overlap_days, served_points,
    harmed_points, worst_margin_db, reliability_lost_pct, lost_point_minutes
from collisions
where wanted_requirement in (from own) or interfering_requirement in (from own)
order by {WORST_FIRST}
"""

_REQUIREMENTS = """
select
    requirement, status, channel_khz, start_utc, stop_utc, weekdays, first_day, last_day, zones,
    administration, broadcaster, frequency_manager, site, power_kw, bearing_deg, slew_deg,
    antenna_code, design_khz, modulation, language, reason
from requirements
order by requirement
"""

# Each test point's means over the minutes of some situations, for each value of a key.
POINT_MEANS = """
select
    {key}, epoch_id, test_point,
    weighted_avg(bcr_pct, minutes) as bcr_pct, weighted_avg(ocr_pct, minutes) as ocr_pct,
    bool_or(bcr_pct >= service_time_pct and ocr_pct < service_time_pct) as harmed
from overall_reliability
join (
    select situation_id, {key}, epoch_id, minutes, service_time_pct
    from situations
    join requirements using (service_id)
    {chosen}
) using (situation_id)
join circuit_test_points using (circuit_id)
group by all
"""

# Over the minutes that the two share, with that interferer alone.
_POINTS = POINT_MEANS.format(
    key="interferer_id", chosen="semi join mapped using (interferer_id, epoch_id)"
)

# At the point and hour that have the worst margin.
_BUDGETS = """
select
    interferer_id, epoch_id, hour_utc, test_point, snr_db, required_snr_db,
    wanted.receiver_power_dbw, other.receiver_power_dbw as unwanted_dbw, relative_protection_db,
    sir_db, required_sir_db, bcr_pct, icr_pct, ocr_pct
from listed
join (select interferer_id, relative_protection_db from interferers) using (interferer_id)
join situations using (interferer_id, epoch_id)
join (select service_id, required_sir_db from services) using (service_id)
join overall_reliability using (prediction_id, situation_id)
join sir using (prediction_id, situation_id)
join circuit_test_points using (circuit_id)
join (select grade_id, required_snr_db from grades) using (grade_id)
join (select prediction_id, snr_db from snr) using (prediction_id)
join (select prediction_id, receiver_power_dbw from signals) as wanted using (prediction_id)
join (select prediction_id as interfering_prediction_id, receiver_power_dbw from signals) as other
    using (interfering_prediction_id)
"""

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


def collisions(
    source: Source, allowance: Allowance, own: pd.DataFrame | None = None
) -> Section | None:
    """Every collision, or all that the rows in the column `requirement` of `own` have part in."""
    if not source.has("requirements"):
        return None
    rows, schedule = source.rows(_REQUIREMENTS), source.run.study["schedule"]
    listed = source.rows(_COLLISIONS, own=rows[["requirement"]] if own is None else own)
    mapped = listed.head(allowance.of(MOST_MAPPED))
    if len(mapped) < len(listed):
        allowance.left_out.append(
            f"All {len(listed):,} collisions are listed, but only the first {len(mapped):,} have "
            "maps. `single_interference` has the test points of them all."
        )
    if own is None:
        allowance.left_out.append(
            "Coverage maps and clear channels are in the report for one party, which "
            "`skywave report --broadcaster CODE` writes."
        )
    budgets = source.rows(_BUDGETS, listed=listed)
    listed = listed.merge(budgets, "left", ["interferer_id", "epoch_id"])
    return {
        "listed": columns(listed.drop(columns=["prediction_id", "interfering_prediction_id"])),
        "requirements": columns(rows),
        "names": columns(source.rows("select code_kind, code, code_name from code_names")),
        "points": point_lists(source.rows(_POINTS, mapped=mapped), "interferer_id"),
        "sites": schedule["sites"],
        "test_points": {number: its for number, *its in schedule["test_points"]},
        "service_time_pct": schedule["service_time_pct"],
        "minute": source.run.choices["method"].get("minute_past_hour", 0),
        "fingerprint": source.run.fingerprint,
    }


def point_lists(points: pd.DataFrame, owner: str) -> dict[str, list[list[int]]]:
    """By the owner and the epoch: the test points, BCR and OCR in whole %, and which are harmed."""
    points = points.sort_values([owner, "epoch_id", "test_point"])
    values = points[["test_point", "bcr_pct", "ocr_pct", "harmed"]].astype(float).round()
    whole = values.to_numpy().astype(int)
    owners, epochs = points[owner].to_numpy(), points["epoch_id"].to_numpy()
    edges = pairwise([*run_starts(owners, epochs), len(points)])
    return {f"{owners[a]} {epochs[a]}": whole[a:b].T.tolist() for a, b in edges}


def interference(source: Source, allowance: Allowance) -> Section | None:
    if source.rows("select 1 from services where service_kind != 'requirement' limit 1").empty:
        return None
    rows = source.rows(_INTERFERENCE)
    if rows.empty:
        return None
    things = "cases of interference, worst first"
    return {"worst": columns(allowance.first(rows, MOST_ROWS, things, "single_interference"))}
