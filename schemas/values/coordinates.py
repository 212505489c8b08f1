"""Latitudes, longitudes and Maidenhead locators, all read as degrees north and east."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pydantic import BeforeValidator

from skywave.schemas.values.quantities import parse_number, plain_text


class _Axis(NamedTuple):
    name: str
    positive: str
    negative: str
    examples: str


_LATITUDE = _Axis("latitude", "N", "S", "52.31, 52.31N, 52N19 or 52°19'30\"N")
_LONGITUDE = _Axis("longitude", "E", "W", "-2.72, 2.72W, 2W43 or 2°43'10\"W")

_PLAIN_MARKS = str.maketrans("º˚′’‘´″”“–,", "°°''''\"\"\"-.")
_PART = r"\d+(?:\.\d+)?"
_DECIMAL = re.compile(r"[+-]?\d{1,3}(?:\.\d+)?")
_DECIMALS = re.compile(rf"(?:{_DECIMAL.pattern};)++", re.ASCII)
_LETTER_MARKS = re.compile(
    rf"(?<!\d)({_PART})\s*d(?:eg)?(?:\s*({_PART})\s*m(?:\s*({_PART})\s*s)?)?"
)
_ANGLE = re.compile(
    rf"""(?P<before>[NSEW])?\ ?(?P<sign>[+-])?\ ?(?P<degrees>{_PART})\ ?°?
    (?:(?:\ ?(?P<between>[NSEW])\ ?|[ :-]|(?<=°))(?P<minutes>{_PART})\ ?'?
        (?:(?:[ :-]|(?<='))(?P<seconds>{_PART})\ ?"?)?
    )?\ ?(?P<after>[NSEW])?""",
    re.VERBOSE,
)
# ITU's notices write 52N1930 for 52°19'30"N.
_PACKED_SECONDS = re.compile(r"(?<=\d[NSEW]\d\d)(?=\d\d$)")
_EXPONENT_OR_EAST = re.compile(r"[1-9]\d?[eE][0-2]|\d\.\d\dE\+\d\d")
_LOCATOR = re.compile(r"[A-R]{2}\d\d(?:[A-X]{2}(?:\d\d(?:[A-X]{2})?)?)?", re.ASCII)
_LOCATOR_DIVISIONS = (18, 10, 24, 10, 24)
_LONGEST_PLACE = 80


def _degrees(value: object, axis: _Axis) -> float:
    text = plain_text(value)
    if _DECIMAL.fullmatch(text):
        return float(text)
    if axis is _LONGITUDE and _EXPONENT_OR_EAST.fullmatch(text):
        raise ValueError(
            f"'{value}' could be a power of ten, or degrees and minutes east (a spreadsheet turns "
            "3E01 into 3.00E+01). Write decimal degrees, or the form 3°01'E."
        )
    text = " ".join(text.translate(_PLAIN_MARKS).replace("''", '"').split())
    text = _LETTER_MARKS.sub(lambda found: " ".join(filter(None, found.groups())), text)
    angle = _ANGLE.fullmatch(_PACKED_SECONDS.sub(" ", text.upper()))
    parts = [part for part in angle.group("degrees", "minutes", "seconds") if part] if angle else []
    if not angle or any("." in part for part in parts[:-1]):
        with suppress(ValueError):
            return parse_number(text)
        raise ValueError(f"'{value}' is not a {axis.name}. Write it like {axis.examples}.")
    if len(parts[0].partition(".")[0]) > 3:
        raise ValueError(
            f"'{value}' seems to run degrees and minutes together. Write it like {axis.examples}."
        )
    letters = [letter for letter in angle.group("before", "between", "after") if letter]
    if len(letters) + bool(angle["sign"]) > 1:
        raise ValueError(f"'{value}' gives its hemisphere twice. Keep one sign or one letter.")
    if letters and letters[0] not in (axis.positive, axis.negative):
        raise ValueError(
            f"'{value}' is not a {axis.name}, which is {axis.positive} or {axis.negative}. "
            "Check that latitude and longitude are not swapped."
        )
    if any(float(part) >= 60 for part in parts[1:]):
        raise ValueError(
            f"'{value}' has 60 or more minutes or seconds. Write it like {axis.examples}."
        )
    size = sum(float(part) / 60.0**place for place, part in enumerate(parts))
    return -size if angle["sign"] == "-" or axis.negative in letters else size


def plain_degrees(cells: Sequence[str]) -> NDArray[np.float64] | None:
    """Their numbers, in or out of range, if all are written as decimal degrees and no more."""
    text = ";".join(cells) + ";"
    if text.count(";") != len(cells) or not _DECIMALS.fullmatch(text):
        return None
    return np.fromstring(text, count=len(cells), sep=";")


def _parse_latitude(value: object) -> float:
    degrees = _degrees(value, _LATITUDE)
    if not -90 <= degrees <= 90:
        raise ValueError(
            f"'{value}' is not a latitude, which is from -90 to 90 degrees. "
            "Check that latitude and longitude are not swapped."
        )
    return degrees


def _parse_longitude(value: object) -> float:
    degrees = _degrees(value, _LONGITUDE)
    if not -180 <= degrees <= 360:
        raise ValueError(
            f"'{value}' is not a longitude, which is from -180 to 360 degrees east. "
            f"Write it like {_LONGITUDE.examples}."
        )
    # Rounding makes 357.28 the very same number as -2.72.
    return round(degrees - 360, 12) if degrees > 180 else degrees


def parse_locator(text: str) -> tuple[float, float]:
    """The latitude and longitude of the centre of a Maidenhead square, such as IO82ph."""
    locator = plain_text(text).upper()
    if not _LOCATOR.fullmatch(locator):
        raise ValueError(f"'{text}' is not a Maidenhead locator. Write it like IO82 or IO82ph.")
    indices = [int(symbol) if symbol.isdigit() else ord(symbol) - ord("A") for symbol in locator]
    east, north, squares = 0, 0, 1
    for column, row, count in zip(indices[::2], indices[1::2], _LOCATOR_DIVISIONS, strict=False):
        east, north, squares = east * count + column, north * count + row, squares * count
    return (north + 0.5) * 180 / squares - 90, (east + 0.5) * 360 / squares - 180


def parse_place(text: str) -> tuple[float, float]:
    """Latitude and longitude, from a locator or a pair such as "52.31, -2.72" or "52N19 2W43"."""
    place = " ".join(plain_text(text).strip("()[]").split())
    if _LOCATOR.fullmatch(place.upper()):
        return parse_locator(place)
    splits = _splits(place) if len(place) <= _LONGEST_PLACE else []
    if len(splits) == 1:
        return _parse_latitude(splits[0][0]), _parse_longitude(splits[0][1])
    readings = set()
    for latitude, longitude in splits:
        # Among spaces, only hemisphere letters on both halves show where the first one ends.
        if re.search("[NS]", latitude.upper()) and re.search("[EW]", longitude.upper()):
            with suppress(ValueError):
                readings.add((_parse_latitude(latitude), _parse_longitude(longitude)))
    if len(readings) != 1:
        raise ValueError(
            f"'{text}' is not a place. Write the latitude and then the longitude, "
            "like '52.31, -2.72' or '52N19 2W43', or a locator like IO82ph."
        )
    return readings.pop()


def _splits(place: str) -> list[tuple[str, str]]:
    """Each way to cut a pair in two, at the clearest kind of separator that it has."""
    # A comma between digits may be a decimal comma, so a space is clearer.
    for separator in ("[;/]", r"(?<!\d),|,(?!\d)", " ", ",", "(?<=[NS])"):
        if cuts := list(re.finditer(separator, place)):
            return [(place[: cut.start()], place[cut.end() :]) for cut in cuts]
    return []


Latitude = Annotated[float, BeforeValidator(_parse_latitude, json_schema_input_type=float | str)]
Longitude = Annotated[float, BeforeValidator(_parse_longitude, json_schema_input_type=float | str)]
