"""Each point-to-point HF circuit, by hour and frequency."""

import pandas as pd

from skywave.report.packing import columns
from skywave.report.sections.equipment import equipment
from skywave.report.sections.working import working
from skywave.report.source import Allowance, Section, Source

MOST_CIRCUITS = 3_000
MOST_CELLS = 250_000

_CIRCUITS = """
select
    circuit_id, circuit, tx_station, rx_station, tx_lat, tx_lon, rx_lat, rx_lon, long_path,
    distance_km
from circuits
join path_ends using (path_id)
join paths using (path_id)
left join listed using (circuit)
where role = 'wanted' and area is null
order by place, try_cast(circuit as double), circuit
"""

# A chart is one circuit in one epoch. Each circuit gets its first before any gets a second.
_CHARTS = """
select circuit_id, epoch_id, count(*) as cells, count(distinct prediction_id) as predictions
from circuit_reliability
join chosen using (circuit_id)
join path_hours using (path_hour_id)
group by circuit_id, epoch_id, place
order by row_number() over (partition by circuit_id order by epoch_id), place
"""

_CELLS = """
select
    circuit_id, epoch_id, grade_id, hour_utc, frequency_mhz, bcr_pct, snr_db,
    digital_reliability_pct, ocr_pct, cautions, path_hour_id, prediction_id
from circuit_reliability
join path_hours using (path_hour_id)
join charts using (circuit_id, epoch_id)
left join (select prediction_id, snr_db, cautions from predictions) using (prediction_id)
left join digital_reliability using (prediction_id, grade_id)
left join (select prediction_id, grade_id, ocr_pct from interference)
    using (prediction_id, grade_id)
order by circuit_id, epoch_id, grade_id, hour_utc, frequency_mhz
"""

_HOURS = """
select
    circuit_id, epoch_id, grade_id, hour_utc, basic_muf_mhz, operational_muf_mhz, owf_mhz,
    hpf_mhz, luf_mhz, no_luf_because, brr_pct, frequency_mhz, best_bcr_pct,
    hour_served, planned_frequency_mhz, planned_bcr_pct
from reception_reliability
join path_hours using (path_hour_id)
join charts using (circuit_id, epoch_id)
left join path_mufs using (path_hour_id)
left join operational_mufs using (path_hour_id, circuit_id)
left join lufs using (path_hour_id, circuit_id, grade_id)
left join best_frequencies using (path_hour_id, circuit_id, grade_id)
left join planned_hours using (path_hour_id, circuit_id, grade_id)
order by circuit_id, epoch_id, grade_id, hour_utc
"""

_GRADES = """
select circuit_id, grade_id, grade, required_snr_db, wanted_reliability_pct
from grades
semi join charts using (circuit_id)
left join plan_targets using (circuit_id)
order by circuit_id, main_grade desc, required_snr_db desc, grade
"""

_PLANS = """
select grade_id, epoch_id, frequency_mhz
from planned_frequencies
join charts using (circuit_id, epoch_id)
order by all
"""


def circuits(source: Source, allowance: Allowance) -> Section | None:
    names = [circuit.get("name") for circuit in source.run.study.get("circuits", ())]
    listed = pd.DataFrame({"circuit": names}, dtype="str").drop_duplicates()
    chosen = source.rows(_CIRCUITS, listed=listed.reset_index(names="place"))
    if chosen.empty:
        return None
    chosen = allowance.first(chosen, MOST_CIRCUITS, "circuits", "predictions")
    source = source.around(chosen["circuit_id"])
    charts = source.rows(_CHARTS, chosen=chosen[["circuit_id"]].reset_index(names="place"))
    fitting = max(1, (charts["cells"].cumsum() <= allowance.of(MOST_CELLS)).sum())
    if fitting < len(charts):
        allowance.left_out.append(
            f"Of {len(charts):,} charts (a circuit in one month, with one R12), {fitting:,} are "
            "shown, earliest months first. `predictions` has them all."
        )
        charts = charts.head(fitting)
    chosen = chosen[chosen["circuit_id"].isin(charts["circuit_id"])]
    described = chosen["circuit_id"].map(equipment(source, chosen["circuit_id"]))
    return {
        "circuits": columns(chosen.assign(equipment=described)),
        "cells": columns(source.rows(_CELLS, charts=charts)),
        "hours": columns(source.rows(_HOURS, charts=charts)),
        "grades": columns(source.rows(_GRADES, charts=charts)),
        "plans": columns(source.rows(_PLANS, charts=charts)),
        "working": working(source, allowance, charts),
    }
