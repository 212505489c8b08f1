"""Finds the rows of a schedule that are one continuous transmission."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import timedelta
from itertools import combinations

from skywave.schemas.study.requirements import MINUTES_A_DAY, Requirement

# Rows that stay on one channel together, in the order of their lines.
Transmission = tuple[Requirement, ...]


def transmissions(rows: Iterable[Requirement]) -> list[Transmission]:
    """Rows are joined if one broadcaster's carrier stays on, at one site and on one channel.

    That is so if they overlap on some day, or if one starts as the other stops. A row that asks
    only for a band is joined in the same way with others that ask for that band.
    """
    carriers = defaultdict(list)
    for one in rows:
        if not one.fault:
            carriers[one.site, one.broadcaster, one.channel_khz, one.band_mhz].append(one)
    joined: set[Transmission] = set()
    for alike in carriers.values():
        group_of = {one.number: [one] for one in alike}
        for one, other in combinations(alike, 2):
            if group_of[one.number] is not group_of[other.number] and _touch(one, other):
                both = group_of[one.number] + group_of[other.number]
                group_of |= {member.number: both for member in both}
        joined |= {tuple(sorted(its, key=lambda one: one.line)) for its in group_of.values()}
    return sorted(joined, key=lambda rows: rows[0].line)


def _touch(one: Requirement, other: Requirement) -> bool:
    (start, stop), (other_start, other_stop) = _slot(one), _slot(other)
    return any(
        start <= other_stop + later * MINUTES_A_DAY
        and other_start + later * MINUTES_A_DAY <= stop
        and _start_days_apart(one, other, later)
        for later in (-1, 0, 1)
    )


def _slot(one: Requirement) -> tuple[int, int]:
    assert one.start_min is not None and one.stop_min is not None
    return one.start_min, one.stop_min + MINUTES_A_DAY * (one.stop_min <= one.start_min)


def _start_days_apart(one: Requirement, other: Requirement, later: int) -> bool:
    """Whether the other ever starts this many days after the one does."""
    assert one.first_day and one.last_day and other.first_day and other.last_day
    shift = timedelta(later)
    first = max(one.first_day, other.first_day - shift)
    days = (min(one.last_day, other.last_day - shift) - first).days + 1
    weekdays = (first.isoweekday() + day for day in range(min(days, 7)))
    return any(
        str(day % 7 + 1) in one.weekdays and str((day + later) % 7 + 1) in other.weekdays
        for day in weekdays
    )
