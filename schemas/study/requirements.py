"""A broadcast schedule's rows: when each is on the air, and which test points it aims at."""

import calendar
import re
from collections.abc import Collection, Sequence
from datetime import date, timedelta
from functools import lru_cache
from typing import Literal, NamedTuple

from skywave.schemas.values import Latitude, Longitude, Month

Modulation = Literal["dsb", "ssb", "drm"]
MINUTES_A_DAY = 24 * 60
# An antenna that is cut for one frequency serves up to this factor above or below it.
DESIGN_RATIO = 1.5

_ZONES = re.compile(r"(\d+)(?:-(\d+)|([NS]?[EW]?))")
_OPPOSITE = str.maketrans("NSEW", "SNWE")


class Requirement(NamedTuple):
    """A row of a schedule. One with a `fault` is set aside, and keeps what could be read of it.

    `start_min` and `stop_min` count from midnight. Weekday 1 is Sunday. An antenna without a
    `bearing_deg` is non-directional. A row that asks only for a band has `band_mhz`, and a
    `channel_khz` of 0 until it is given one. `alternatives` are other channels in kHz, or bands in
    MHz, that its owner would accept.
    """

    number: int
    line: int
    administration: str = ""
    broadcaster: str = ""
    frequency_manager: str = ""
    language: str = ""
    site: str = ""
    zones: str = ""
    antenna_code: str = ""
    weekdays: str = ""
    channel_khz: float = 0
    start_min: int | None = None
    stop_min: int | None = None
    first_day: date | None = None
    last_day: date | None = None
    power_kw: float = 0
    bearing_deg: float | None = None
    slew_deg: float = 0
    design_khz: float = 0
    modulation: Modulation = "dsb"
    antenna_note: str = ""
    note: str = ""
    fault: str = ""
    band_mhz: int = 0
    alternatives: tuple[float, ...] = ()

    @property
    def wants_channel(self) -> bool:
        return not (self.fault or self.channel_khz)

    @property
    def antenna(self) -> str:
        """The name of its model among the schedule's antennas."""
        slew = f"{self.slew_deg:+g}" if self.slew_deg else ""
        return self.antenna_code + slew + (f"@{self.design_khz:g}" if self.design_khz else "")

    @property
    def slot_utc(self) -> str:
        return f"{clock(self.start_min)}-{clock(self.stop_min)}"

    @property
    def frequency_mhz(self) -> float:
        return self.channel_khz / 1000

    def airtime(self, month: Month, hours_utc: Collection[int] = range(24)) -> dict[int, int]:
        """For each hour that it touches, a bit for each minute of each day of the month.

        Bit 60 d + m is minute m on day d + 1. The dates and weekdays are those of the slot's start.
        """
        if self.fault or self.wants_channel:
            return {}
        assert month.year and self.first_day and self.last_day
        assert self.start_min is not None and self.stop_min is not None
        day_bits = _day_bits(month.year, month.number, self.first_day, self.last_day, self.weekdays)
        stop = self.stop_min + MINUTES_A_DAY * (self.stop_min <= self.start_min)
        minutes: dict[int, int] = {}
        for whole in range(self.start_min // 60, (stop + 59) // 60):
            later, hour = divmod(whole, 24)
            begin, end = max(self.start_min - 60 * whole, 0), min(stop - 60 * whole, 60)
            if hour in hours_utc and (bits := ((1 << end) - (1 << begin)) * day_bits[later]):
                minutes[hour] = minutes.get(hour, 0) | bits
        return minutes


@lru_cache(maxsize=4096)
def _day_bits(year: int, month: int, first_day: date, last_day: date, weekdays: str) -> list[int]:
    """The lowest bit of each day on which a slot is on the air before midnight, and after."""
    first, days = date(year, month, 1), calendar.monthrange(year, month)[1]
    starts = [
        offset
        for offset in range(-1, days)
        if first_day <= (day := first + timedelta(offset)) <= last_day
        and str(day.isoweekday() % 7 + 1) in weekdays
    ]
    return [
        sum(1 << 60 * (offset + later) for offset in starts if 0 <= offset + later < days)
        for later in (0, 1)
    ]


def clock(minutes: int | None) -> str | None:
    return None if minutes is None else f"{minutes // 60:02}{minutes % 60:02}"


class CirafPoint(NamedTuple):
    number: int
    zone: int
    quadrant: str
    lat: Latitude
    lon: Longitude


class Zones:
    """Finds the test points of zones written as 27, 28NW, 37N or 18-20."""

    def __init__(self, points: Sequence[CirafPoint]) -> None:
        self._quadrants: dict[int, dict[int, str]] = {}
        for place, point in enumerate(points):
            self._quadrants.setdefault(point.zone, {})[place] = point.quadrant
        self._found: dict[str, tuple[list[int], list[str]]] = {}

    def find(self, written: str) -> tuple[list[int], list[str]]:
        """The points' places, and a note on each part that had to be taken more widely."""
        if written not in self._found:
            self._found[written] = self._search(written)
        return self._found[written]

    def _search(self, written: str) -> tuple[list[int], list[str]]:
        places: set[int] = set()
        notes = []
        for part in re.findall(r"[^\s,;]+", re.sub(r"\s*-\s*", "-", written.upper())):
            if not (found := _ZONES.fullmatch(part)) or int(found[2] or found[1]) < int(found[1]):
                raise ValueError(f"'{part}' is no zone. Write zones as 27, 28NW, 37N or 18-20.")
            for zone in range(int(found[1]), int(found[2] or found[1]) + 1):
                own, side = self._quadrants.get(zone, {}), found[3] or ""
                inside = [place for place, quadrant in own.items() if side in quadrant]
                if not inside:
                    away = set(side.translate(_OPPOSITE))
                    inside = [place for place, quadrant in own.items() if away.isdisjoint(quadrant)]
                    if not inside:
                        raise ValueError(f"Zone {zone}{side} has no test points. Correct it.")
                    notes.append(f"zone {part} is taken as {zone}{own[inside[0]]}")
                places.update(inside)
        if not places:
            raise ValueError("It names no zone. Add its target zones.")
        return sorted(places), notes
