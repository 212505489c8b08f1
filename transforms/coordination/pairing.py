"""Which broadcasts meet. Minutes are the bits of an integer, 60 for each day of a month."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from functools import lru_cache, reduce
from operator import or_
from typing import NamedTuple

from skywave.schemas.values import Month

# The minutes on the air, by month and hour. An hour without any is left out.
Airtime = Mapping[tuple[Month, int], int]

_ONE_HOUR = (1 << 60) - 1


class Spectrum:
    """Broadcasts by their channels, for finding those that meet another."""

    def __init__(self, channels_khz: Sequence[float], airtimes: Sequence[Airtime]) -> None:
        self._places = sorted(range(len(channels_khz)), key=channels_khz.__getitem__)
        self._channels = [channels_khz[place] for place in self._places]
        self._airtimes = airtimes
        self._hours = [_hours_of(airtime) for airtime in airtimes]

    def meeting(self, channel_khz: float, reach_khz: float, airtime: Airtime) -> dict[int, Airtime]:
        """The place of each one within reach that shares minutes with it, and those minutes."""
        low = bisect_left(self._channels, round(channel_khz - reach_khz, 6))
        high = bisect_right(self._channels, round(channel_khz + reach_khz, 6))
        hours = _hours_of(airtime)
        return {
            place: shared
            for place in self._places[low:high]
            if hours & self._hours[place] and (shared := _shared(airtime, self._airtimes[place]))
        }


def _hours_of(airtime: Airtime) -> int:
    return reduce(or_, (1 << hour for _, hour in airtime), 0)


def _shared(one: Airtime, other: Airtime) -> Airtime:
    return {when: both for when, own in one.items() if (both := own & other.get(when, 0))}


def company(own: int, others: Mapping[int, int]) -> dict[tuple[int, ...], int]:
    """Splits one hour's minutes by which of the others are on the air, and counts them."""
    groups: dict[tuple[int, ...], int] = {(): own}
    for place, theirs in others.items():
        groups = {
            members: part
            for before, minutes in groups.items()
            for members, part in (((*before, place), minutes & theirs), (before, minutes & ~theirs))
            if part
        }
    return {members: minutes.bit_count() for members, minutes in groups.items()}


class Extent(NamedTuple):
    """The minutes of the day that are used on any day, the days that have any, and all minutes."""

    daily_minutes: int
    days: int
    minutes: int


def extent(hours: Sequence[int]) -> Extent:
    """Of the minutes of one month's hours."""
    return Extent(
        sum(map(_minutes_on_any_day, hours)),
        _days_with_any(reduce(or_, hours)),
        sum(bits.bit_count() for bits in hours),
    )


@lru_cache(maxsize=4096)
def _minutes_on_any_day(bits: int) -> int:
    return reduce(or_, _by_day(bits)).bit_count()


@lru_cache(maxsize=4096)
def _days_with_any(bits: int) -> int:
    return sum(map(bool, _by_day(bits)))


def _by_day(bits: int) -> list[int]:
    return [bits >> 60 * day & _ONE_HOUR for day in range(31)]
