"""Months, with or without a year, and sets of them."""

import re
from dataclasses import dataclass
from datetime import date
from functools import lru_cache, total_ordering

from pydantic import GetCoreSchemaHandler
from pydantic_core import core_schema

from skywave.schemas.values.seasons import Season

# Not the calendar module's names, which follow the locale.
_NAMES = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)
_NUMBERS = {
    name[:length].lower(): number
    for number, name in enumerate(_NAMES, start=1)
    for length in range(3, len(name) + 1)
}
# A small number that a spreadsheet has shown as a date falls in the years just after 1900.
_YEARS = range(1920, 2200)
_TIME_OF_DAY = re.compile(r"[t ]\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m|z|[+-]\d\d:?\d\d)?$")
_RANGE = re.compile(r"\.{2,3}|…|–| to | - |(?<=[a-z])-(?=[a-z])", re.IGNORECASE)
_CURE = "Write it like 2027-01, January or 1."


@total_ordering
@dataclass(frozen=True, slots=True)
class Month:
    """A month of one year, or of any year where `year` is None. Those sort first."""

    year: int | None
    number: int

    def __post_init__(self) -> None:
        if not 1 <= self.number <= 12:
            raise ValueError(f"There is no month {self.number}. {_CURE}")

    @classmethod
    def parse(cls, value: object) -> "Month":
        """A month from its number, its name, either of them with a year, or a date."""
        return value if isinstance(value, Month) else _parse(str(value).strip())

    def plus(self, months: int) -> "Month":
        """The month that many later, or earlier if negative."""
        years, index = divmod(self.number - 1 + months, 12)
        return Month(None if self.year is None else self.year + years, index + 1)

    def __str__(self) -> str:
        return _NAMES[self.number - 1] if self.year is None else f"{self.year}-{self.number:02}"

    def __lt__(self, other: "Month") -> bool:
        return (self.year or 0, self.number) < (other.year or 0, other.number)

    @classmethod
    def __get_pydantic_core_schema__(
        cls, source: type, handler: GetCoreSchemaHandler
    ) -> core_schema.CoreSchema:
        text = core_schema.str_schema()
        return core_schema.no_info_plain_validator_function(
            cls.parse,
            json_schema_input_schema=core_schema.union_schema(
                [text, core_schema.int_schema(ge=1, le=12)]
            ),
            serialization=core_schema.plain_serializer_function_ser_schema(
                _serialise, return_schema=text
            ),
        )


def _serialise(month: object) -> str:
    # In a union, pydantic offers this the other members' values too, and expects a refusal.
    if not isinstance(month, Month):
        raise TypeError(f"{month!r} is not a Month")
    return str(month)


@lru_cache(maxsize=4096)
def _parse(text: str) -> Month:
    written = _TIME_OF_DAY.sub("", text.lower())
    if re.fullmatch(r"\d\d?(\.0)?", written):
        return Month(None, int(float(written)))
    if re.fullmatch(r"\d{5}(\.0)?", written):
        raise ValueError(
            f"'{text}' looks like a spreadsheet's day count. Format the cell as a date, "
            "or write the month like 2027-01."
        )
    if re.fullmatch(r"\d{4}\.1", written):  # As a number, 2027.10 loses its zero.
        raise ValueError(f"'{text}' could be January or October. {_CURE}")
    if packed := re.fullmatch(r"(\d{4})(\d\d)(\d\d)?", written):
        written = "-".join(filter(None, packed.groups()))
    words = re.findall(r"\d+|[^\d\s,./'-]+", written)
    if len(words) == 1 and words[0] in _NUMBERS:
        return Month(None, _NUMBERS[words[0]])
    if len(words) not in (2, 3) or not all(word.isdecimal() or word in _NUMBERS for word in words):
        raise ValueError(f"'{text}' is not a month. {_CURE}")
    years = [word for word in (words[0], words[-1]) if len(word) == 4 and word.isdecimal()]
    if len(years) != 1:
        raise ValueError(
            f"'{text}' is ambiguous: it does not show one month and its four-digit year. {_CURE}"
        )
    if int(years[0]) not in _YEARS:
        raise ValueError(f"'{text}' is not between {_YEARS[0]} and {_YEARS[-1]}. {_CURE}")
    rest = [word for word in words if word != years[0]]
    numbers = _possible_months(int(years[0]), rest, words[0] == years[0], "." in written)
    if len(numbers) > 1:
        readings = " or ".join(str(Month(int(years[0]), number)) for number in sorted(numbers))
        raise ValueError(f"'{text}' is ambiguous. Write {readings}, whichever is meant.")
    if not numbers:
        raise ValueError(f"'{text}' is not a month or a date. {_CURE}")
    return Month(int(years[0]), numbers.pop())


def _possible_months(year: int, words: list[str], year_first: bool, dotted: bool) -> set[int]:
    """The months that a date's other words, a month and perhaps a day, could mean."""
    if len(words) == 1:
        orders = [(words[0], "1")]
    elif year_first or words[0] in _NUMBERS:
        orders = [(words[0], words[1])]
    elif dotted:  # Every country that writes 01.02.2027 puts the day first.
        orders = [(words[1], words[0])]
    else:
        orders = [(words[0], words[1]), (words[1], words[0])]
    numbers = set()
    for month, day in orders:
        try:
            numbers.add(date(year, _NUMBERS.get(month) or int(month), int(day)).month)
        except (ValueError, OverflowError):
            continue
    return numbers


def parse_months(value: object, today: date) -> tuple[Month, ...]:
    """The months that a study asks for, each once and in the order written.

    `value` is a month, `current`, `next`, `all`, a range such as "nov..feb", a broadcasting
    season such as A26, or a list of those.
    """
    items = value if isinstance(value, list | tuple) else [value]
    if not items:
        raise ValueError(f"The list of months is empty. {_CURE}")
    return tuple(
        dict.fromkeys(month for item in items for month in _expand(str(item).strip(), today))
    )


def _expand(text: str, today: date) -> list[Month]:
    if text.lower() == "all":
        return [Month(None, number) for number in range(1, 13)]
    if season := Season.named(text):
        return [Month(day.year, day.month) for day in season.predicted_days]
    # The comma of "January 1, 2027" does not make a list.
    pieces = re.split(r",(?!\s*\d{4}\s*(?:$|,|\.\.|to ))", text)
    if len(pieces) > 1:
        return [month for piece in pieces for month in _expand(piece.strip(), today)]
    ends = [_one_month(end, today) for end in _RANGE.split(text, maxsplit=1)]
    first, last = ends[0], ends[-1]
    count = last.number - first.number
    if first.year is None and last.year is None:
        count %= 12
    elif first.year is None or last.year is None:
        raise ValueError(f"'{text}' has a year at one end only. Write it like 2027-01..2027-06.")
    else:
        count += 12 * (last.year - first.year)
    if count < 0:
        raise ValueError(f"'{text}' runs backwards. Write {last}..{first}.")
    return [first.plus(step) for step in range(count + 1)]


def _one_month(text: str, today: date) -> Month:
    ahead = {"current": 0, "next": 1}.get(text.strip().lower())
    return Month.parse(text) if ahead is None else Month(today.year, today.month).plus(ahead)
