"""A workbook's numbers and dates as text, with whatever their format adds to their meaning."""

import operator
import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from skywave.formats.sheets.grid import StoredValue
from skywave.formats.sheets.hemispheres import side_in

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^]]*\]|[_*].|E[+-]|General|AM/PM|([NSWO°-])|(.)', re.S)
_SECTION = re.compile(r'(?:"[^"]*"|\\.|[^;])+|(?<=;)(?=;)')
_CONDITION = re.compile(r"\[([<>]=?)(-?[\d.]+)\]")
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_BARE_NUMBER = re.compile(r"\s*-?\d[\d.,]*\s*")
_UNITS = {"Hz", "kHz", "MHz", "kW", "dBW", "dBm"}


def stored_text(value: object, number_format: str) -> str:
    """For a cell of Excel's, in either of its kinds of file."""
    if value is None:
        return ""
    if isinstance(value, str):
        # A number that is kept as text does not show its format, but is meant like its neighbours.
        is_bare = ";" not in number_format and _BARE_NUMBER.fullmatch(value)
        return str(with_what_is_shown(value, f"-{_split(number_format)[1]}")) if is_bare else value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, date | time | timedelta):
        return with_what_is_shown(moment_text(value), _split(number_format)[1])
    assert isinstance(value, int | float)
    if number_format == "General":
        return StoredValue(number_text(value))
    section, has_own_sign = _section_for(value, number_format)
    pattern, shown = _split(section)
    if "%" in pattern:
        return StoredValue(f"{value * 100:.15g}%")
    if not number_format.strip("0") and value == int(value):
        return StoredValue(str(int(value)).zfill(len(number_format)))
    if number_format == "0.00E+00" and float(f"{value:.2E}") == value:
        return StoredValue(f"{value:.2E}")
    return with_what_is_shown(number_text(value), shown if has_own_sign else f"-{shown}")


def number_text(value: float) -> str:
    return repr(value).removesuffix(".0")


def with_what_is_shown(text: str, shown: str) -> StoredValue:
    """Adds a hemisphere or a unit that the cell shows. With one, -12 may be shown as 12°S."""
    letters = "".join(filter(str.isalpha, shown))
    if letters in _UNITS:
        return StoredValue(f"{text} {letters}")
    if letters[:1].isupper() and (side := side_in(letters)):
        return StoredValue(f"{text if '-' in shown else text.removeprefix('-')} {side}")
    return StoredValue(text)


def moment_text(value: date | time | timedelta) -> str:
    # Typing 24:00 stores one whole day, which reads back as the calendar's first midnight.
    if value in (datetime(1900, 1, 1), datetime(1904, 1, 2)):
        value = timedelta(days=1)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(abs(total := round(value.total_seconds())), 60)
        return f"{'-' * (total < 0)}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return value.isoformat().removesuffix("T00:00:00")


def _section_for(value: float, number_format: str) -> tuple[str, bool]:
    """The part of a format that shows this value, and whether it shows its sign in its own way."""
    first, *others = _SECTION.findall(number_format) or [""]
    if not others:
        return first, False
    if condition := _CONDITION.search(first):
        return first if _COMPARISONS[condition[1]](value, float(condition[2])) else others[0], True
    return others[0] if value < 0 else first, True


@lru_cache(maxsize=1024)
def _split(section: str) -> tuple[str, str]:
    """A format's placeholders, and the text that it shows round them."""
    parts = _LITERAL.findall(section)
    is_time = ":" in section or "[h" in section.lower()
    shown = (quoted + escaped + ("" if is_time else bare) for quoted, escaped, bare, _ in parts)
    return "".join(part[-1] for part in parts), "".join(shown)
