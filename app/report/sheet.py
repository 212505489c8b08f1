"""The operators' sheet: a page of A4 for each month, with no script and nothing to fetch."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta, tzinfo
from html import escape
from itertools import pairwise
from pathlib import Path
from string import Template

from skywave.catalog.views.choosing import chosen_months
from skywave.catalog.views.one_run import OneRun
from skywave.catalog.views.operating import Channel, Link, MonthPlan, month_plans
from skywave.report.document import require_html
from skywave.schemas.errors import InputError
from skywave.schemas.study.resolve import ONLY_GRADE
from skywave.schemas.values import Month
from skywave.schemas.values.time_zones import parse_time_zone
from skywave.warehouse.files import write_whole
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse

LINKS_ON_A_PAGE = 15
FAIR_PCT = 50

_PAGE = Path(__file__).with_name("page") / "sheet.html"
_MOST_FREQUENCIES_LISTED = 24
_MOST_LINKS_WITH_PERCENTAGES = 9


def write_sheet(
    warehouse: Warehouse,
    run: Manifest,
    path: Path | None = None,
    *,
    months: Sequence[str] = (),
    stations: Sequence[str] = (),
    frequencies_mhz: Sequence[float] = (),
    r12: float | None = None,
    grade: str | None = None,
    time_zone: str | None = None,
) -> Path:
    """Gives the file written: `path`, or else one in the run's folder of reports."""
    whole = not (months or stations or frequencies_mhz or grade or time_zone) and r12 is None
    name = "sheet.html" if whole else "chosen-sheet.html"
    path = require_html(path or warehouse.report_folder(run.run_id) / name, "sheet")
    try:
        zone = parse_time_zone(time_zone or run.study.get("time_zone") or "UTC")
    except ValueError as error:
        raise InputError(f"--time-zone: {error}") from None
    with OneRun.open(warehouse, run, chosen_months(months, run.months)) as one:
        plans = month_plans(one, stations, frequencies_mhz, r12, grade)
    pages = [page for plan in plans for page in _pages(run, plan, zone)]
    template = Template(_PAGE.read_text(encoding="utf-8"))
    text = template.substitute(title=escape(run.study_name), pages="\n".join(pages))
    write_whole(path, text.encode())
    return path


def _pages(run: Manifest, plan: MonthPlan, zone: tzinfo) -> Iterator[str]:
    ahead, clock_note = _clock(plan.month, zone, run.published_at.year)
    local = {
        hour: (timedelta(hours=hour) + ahead) % timedelta(days=1)
        for link in plan.links
        for hour in link.hours
    }
    hours = sorted(local, key=local.__getitem__)
    clocks = {"UTC": [f"{hour:02}" for hour in hours]}
    if str(zone) != "UTC":
        shown = [str(local[hour]).zfill(8)[:5].removesuffix(":00") for hour in hours]
        clocks = {f"Local time ({zone})": shown} | clocks
    head = "".join(
        f"<tr><th colspan=2>{escape(name)}</th>{''.join(f'<th>{hour}</th>' for hour in row)}</tr>"
        for name, row in clocks.items()
    )
    month = f"{Month(None, plan.month.number)} {plan.month.year or ''}".strip()
    longest = max((len(f"({mhz:.9g})") for mhz in plan.frequencies_mhz), default=1)
    named = Counter(frozenset(link.stations) for link in plan.links)
    starts = range(0, len(plan.links), LINKS_ON_A_PAGE)
    for number, start in enumerate(starts, 1):
        links = plan.links[start : start + LINKS_ON_A_PAGE]
        part = f", page {number} of {len(starts)}" if len(starts) > 1 else ""
        rows = "\n".join(_rows(link, hours, named[frozenset(link.stations)] > 1) for link in links)
        notes = "".join(f"<p>{escape(note)}</p>" for note in _notes(run, plan, links, clock_note))
        yield (
            f"<section class={'roomy' if len(links) <= _MOST_LINKS_WITH_PERCENTAGES else 'full'} "
            f'style="--links: {len(links)}; --letters: {longest}">'
            f"<h1><span>{escape(run.study_name)}</span>: frequencies in MHz for {month}{part}</h1>"
            f"<table><col class=link><col class=role><thead>{head}</thead>\n{rows}</table>"
            f"{_key(links)}{notes}</section>"
        )


def _clock(month: Month, zone: tzinfo, year: int) -> tuple[timedelta, str]:
    """How far the zone is ahead of UTC in mid-month, and a warning if its clocks change."""
    first = datetime(month.year or year, month.number, 1, 12, tzinfo=UTC)
    days = [
        day for n in range(-1, 31) if (day := first + timedelta(n)).month == first.month or n < 0
    ]
    ahead = {day: day.astimezone(zone).utcoffset() or timedelta() for day in days}
    change = next((late for early, late in pairwise(days) if ahead[early] != ahead[late]), None)
    note = ""
    if change:
        side = "before" if change.day > 15 else "from"
        note = (
            f"The clocks change on {change.day} {Month(None, month.number)} {change.year}. "
            f"The local times hold {side} that day, and the UTC times hold all month."
        )
    return ahead[first + timedelta(14)], note


def _rows(link: Link, hours: Sequence[int], with_name: bool) -> str:
    ends = (" ⇄ " if len(link.circuits) > 1 else " → ").join(link.stations)
    about = ", ".join([f"{link.distance_km:,.0f} km", *(link.circuits if with_name else ())])
    use, fallback = (
        "".join(_cell(link.hours.get(hour), rank, link.wanted_reliability_pct) for hour in hours)
        for rank in (0, 1)
    )
    return (
        f"<tbody><tr><th rowspan=2><div>{escape(ends)} <small>{escape(about)}</small></div></th>"
        f"<th>Use</th>{use}</tr><tr><th>Fallback</th>{fallback}</tr></tbody>"
    )


def _cell(channels: list[Channel] | None, rank: int, wanted_pct: float) -> str:
    if channels is None:
        return "<td></td>"
    if rank >= len(channels):
        return "<td class=poor>–</td>"
    mhz, pct = channels[rank]
    kind = "good" if pct >= wanted_pct else "fair" if pct >= FAIR_PCT else "poor"
    text = f"({mhz:.9g})" if kind == "poor" else f"{mhz:.9g}"
    # Rounded down, so that 89.6 % does not read as having reached 90.
    return f"<td class={kind}>{text}<i>{int(pct)} %</i></td>"


def _key(links: Sequence[Link]) -> str:
    aims = {link.wanted_reliability_pct for link in links}
    aim = f"{min(aims):g} % of the time or more" if len(aims) == 1 else "as often as is wanted"
    fair = f"<span class=fair>Plain</span> works at least {FAIR_PCT} % of the time. "
    return (
        f"<p class=key><span class=good>Bold</span> works {aim}. {fair * (max(aims) > FAIR_PCT)}"
        "<span class=poor>(Brackets)</span> works less often. "
        "<span class=poor>–</span> means that none is expected to work. "
        "On a link marked ⇄, both stations use the same frequency.</p>"
    )


def _notes(run: Manifest, plan: MonthPlan, links: Sequence[Link], clock: str) -> Iterator[str]:
    if clock:
        yield clock
    stations = {name for link in links for name in link.stations}
    yield "Stations: " + " · ".join(
        f"{name} {abs(lat):.2f}°{'SN'[lat >= 0]} {abs(lon):.2f}°{'WE'[lon >= 0]}"
        for name, (lat, lon) in plan.places.items()
        if name in stations
    )
    listed = ", ".join(f"{mhz:.9g}" for mhz in plan.frequencies_mhz)
    if len(plan.frequencies_mhz) > _MOST_FREQUENCIES_LISTED:
        listed = f"{len(plan.frequencies_mhz)} frequencies up to {plan.frequencies_mhz[-1]:.9g}"
    grade = "" if plan.grades == [ONLY_GRADE] else f" for {', '.join(plan.grades)}"
    others = ", ".join(f"{r12:g}" for r12 in plan.other_r12)
    yield (
        f"Chosen from {listed} MHz{grade}, at a smoothed sunspot number (R12) of {plan.r12:g}"
        f"{others and f' (the study also has {others})'}. These are monthly predictions, and any "
        f"one day may differ. skywave run {run.run_id}, method {run.method}."
    )
