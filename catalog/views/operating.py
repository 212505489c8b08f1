"""The frequency that each link should use at each hour, and the one to fall back on."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

from skywave.catalog.views.choosing import middle, not_held, require_known
from skywave.catalog.views.one_run import OneRun
from skywave.schemas.errors import InputError
from skywave.schemas.study.resolve import DEFAULTS
from skywave.schemas.values import Month

_CIRCUITS = f"""
select
    circuit_id, circuit, grade_id, grade, main_grade, long_path, distance_km, tx_lat, tx_lon,
    rx_lat, rx_lon,
    coalesce(tx_station, printf('%.2f, %.2f', tx_lat, tx_lon)) as tx_station,
    coalesce(rx_station, printf('%.2f, %.2f', rx_lat, rx_lon)) as rx_station,
    coalesce(wanted_reliability_pct, {DEFAULTS.wanted_reliability_pct}) as wanted_reliability_pct
from circuits
join grades using (circuit_id)
join path_ends using (path_id)
join paths using (path_id)
left join plan_targets using (circuit_id)
where role = 'wanted' and area is null
order by circuit, grade
"""

# Interferers, and a digital system's limits, count against a frequency where the study has them.
_CHANNELS = """
select
    circuit_id, coalesce(year, 0) as year, month, r12, hour_utc, frequency_mhz, snr_db,
    if(frequency_mhz <= hpf_mhz, least(bcr_pct, digital_reliability_pct, ocr_pct), 0)
        as reliability_pct
from (from circuit_reliability semi join chosen using (grade_id))
join path_hours using (path_hour_id)
join epochs using (epoch_id)
join operational_mufs using (path_hour_id, circuit_id)
left join (select prediction_id, snr_db from snr) using (prediction_id)
left join digital_reliability using (prediction_id, grade_id)
left join (select prediction_id, grade_id, ocr_pct from interference)
    using (prediction_id, grade_id)
order by circuit_id, hour_utc, frequency_mhz
"""
_SLOT = ["hour_utc", "frequency_mhz"]
_LEAST_USE_PCT = 1


class Channel(NamedTuple):
    frequency_mhz: float
    reliability_pct: float


class Link(NamedTuple):
    """One circuit, or two that are each other's way back. An hour has its best channels first."""

    circuits: tuple[str, ...]
    stations: tuple[str, str]
    distance_km: float
    wanted_reliability_pct: float
    hours: dict[int, list[Channel]]


class MonthPlan(NamedTuple):
    """`other_r12` has the sunspot numbers that the run also tried in this month."""

    month: Month
    r12: float
    other_r12: list[float]
    grades: list[str]
    frequencies_mhz: list[float]
    places: dict[str, tuple[float, float]]
    links: list[Link]


def month_plans(
    run: OneRun,
    stations: Sequence[str] = (),
    frequencies_mhz: Sequence[float] = (),
    r12: float | None = None,
    grade: str | None = None,
) -> list[MonthPlan]:
    """For the circuits that start or end at any of the stations, on any of the frequencies."""
    circuits = _circuits(run, stations, grade)
    rows = run.around(circuits["circuit_id"]).rows(_CHANNELS, chosen=circuits[["grade_id"]])
    if rows.empty:
        raise InputError("--month: those circuits were not predicted then. Choose another month.")
    for option, column, wanted in (
        ("frequency", "frequency_mhz", frequencies_mhz),
        ("r12", "r12", [] if r12 is None else [r12]),
    ):
        if lacking := [value for value in wanted if not (rows[column] == value).any()]:
            raise not_held(option, lacking[0], rows[column])
    if r12 is not None:
        rows = rows[rows["r12"] == r12]
    # A link that has none of the frequencies stays on the sheet, to show that it has none.
    rows = rows.assign(held=rows["frequency_mhz"].isin(frequencies_mhz or rows["frequency_mhz"]))
    rows = rows.assign(reliability_pct=rows["reliability_pct"].where(rows["held"], 0))
    plans = []
    for _, own in rows.groupby(["year", "month"]):
        # Circuits may differ in their R12, and each needs its place on the sheet.
        usual = own.groupby("circuit_id")["r12"].transform(lambda tried: middle(tried.unique()))
        for _, alike in own.groupby(usual):
            chosen = alike["r12"] == usual[alike.index]
            plans.append(_plan(circuits, alike[chosen], sorted(set(alike["r12"][~chosen]))))
    return plans


def _circuits(run: OneRun, stations: Sequence[str], grade: str | None) -> pd.DataFrame:
    circuits = run.rows(_CIRCUITS)
    if circuits.empty:
        raise InputError("The run has no HF circuits between stations, so there is no sheet.")
    ends = circuits[["tx_station", "rx_station"]]
    require_known("station", stations, sorted(set(ends.to_numpy().ravel())))
    if stations:
        circuits = circuits[ends.isin(stations).any(axis=1)]
    if grade is None:
        return circuits[circuits["main_grade"]]
    require_known("grade", [grade], sorted(set(circuits["grade"])))
    return circuits[circuits["grade"] == grade]


def _plan(circuits: pd.DataFrame, rows: pd.DataFrame, other_r12: list[float]) -> MonthPlan:
    circuits = circuits[circuits["circuit_id"].isin(rows["circuit_id"])]
    of_circuit = dict(iter(rows.groupby("circuit_id")))
    # Operators answer on the frequency that they hear, so a link's two ways are planned as one.
    alike: dict[object, list[Any]] = {}
    places = {}
    for circuit in circuits.to_dict("records"):
        ends = frozenset((circuit["tx_station"], circuit["rx_station"]))
        slots = of_circuit[circuit["circuit_id"]][_SLOT].to_numpy().tobytes()
        alike.setdefault((ends, circuit["long_path"], slots), []).append(circuit)
        for end in ("tx", "rx"):
            places[circuit[f"{end}_station"]] = (circuit[f"{end}_lat"], circuit[f"{end}_lon"])
    groups = [
        group
        for some in alike.values()
        for group in (
            [some]
            if len(some) == 2 and some[0]["tx_station"] != some[1]["tx_station"]
            else [[one] for one in some]
        )
    ]
    busy = pd.concat([circuits["tx_station"], circuits["rx_station"]]).value_counts()
    links = [_link(group, of_circuit, busy) for group in groups]
    first = rows.iloc[0]
    return MonthPlan(
        Month(int(first["year"]) or None, int(first["month"])),
        float(first["r12"]),
        other_r12,
        sorted(set(circuits["grade"])),
        sorted(set(rows["frequency_mhz"][rows["held"]])),
        dict(sorted(places.items())),
        sorted(links, key=lambda link: (link.stations, link.circuits)),
    )


def _link(ways: list[Any], of_circuit: dict[Any, pd.DataFrame], busy: "pd.Series[int]") -> Link:
    """Each frequency is as good as its weaker way. The busier station is named first."""
    rows = pd.concat(of_circuit[way["circuit_id"]] for way in ways)
    weaker = rows.groupby(_SLOT, as_index=False)[["reliability_pct", "snr_db"]].min()
    ranked = weaker.sort_values(["reliability_pct", "snr_db"], ascending=False, kind="stable")
    hours: dict[int, list[Channel]] = {hour: [] for hour in weaker["hour_utc"].tolist()}
    for hour, mhz, pct in ranked[[*_SLOT, "reliability_pct"]].itertuples(index=False):
        if pct >= _LEAST_USE_PCT:
            hours[hour].append(Channel(mhz, pct))
    first = max(ways, key=lambda way: busy[way["tx_station"]])
    return Link(
        tuple(way["circuit"] for way in ways),
        (first["tx_station"], first["rx_station"]),
        first["distance_km"],
        max(way["wanted_reliability_pct"] for way in ways),
        hours,
    )
