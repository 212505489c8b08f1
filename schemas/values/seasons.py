"""The seasons of HF broadcasting, which change on the last Sundays of March and October."""

import re
from datetime import date, timedelta
from typing import NamedTuple, Self

_NAME = re.compile(r"([AB])[- ]?(?:20)?(\d\d)", re.IGNORECASE)


class Season(NamedTuple):
    """Season A starts in March of its `year`, and season B in October."""

    letter: str
    year: int

    def __str__(self) -> str:
        return f"{self.letter}{self.year % 100:02}"

    @classmethod
    def named(cls, name: str) -> Self | None:
        """The season of a name such as A26, or None if it is no such name."""
        found = _NAME.fullmatch(name.strip())
        return cls(found[1].upper(), 2000 + int(found[2])) if found else None

    @classmethod
    def holding(cls, day: date) -> Self:
        if day < _last_sunday(day.year, 3):
            return cls("B", day.year - 1)
        return cls("A" if day < _last_sunday(day.year, 10) else "B", day.year)

    @property
    def first_day(self) -> date:
        return _last_sunday(self.year, 3 if self.letter == "A" else 10)

    @property
    def last_day(self) -> date:
        """The Sunday on which the next season starts, as schedules write it."""
        return _last_sunday(self.year, 10) if self.letter == "A" else _last_sunday(self.year + 1, 3)

    @property
    def predicted_days(self) -> tuple[date, date, date]:
        """A day in each of its first whole month, its middle month and its last month."""
        middle = self.first_day + (self.last_day - self.first_day) / 2
        return self.first_day + timedelta(7), middle, self.last_day


def _last_sunday(year: int, month: int) -> date:
    end = date(year, month, 31)
    return end - timedelta(end.isoweekday() % 7)
