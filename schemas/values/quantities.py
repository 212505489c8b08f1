"""Numbers, hours, frequencies, powers and yes-or-no answers."""

import math
import re
from collections.abc import Callable
from datetime import time
from functools import lru_cache, wraps
from numbers import Real
from typing import Annotated, TypeVar

from pydantic import BeforeValidator

_NUMBER = r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?"
_PLAIN_NUMBER = re.compile(_NUMBER)
_QUANTITY = re.compile(rf"({_NUMBER})\s*([A-Za-z][A-Za-z() ]*)?")
_CLOCK = re.compile(
    r"(?:(?P<hour>\d\d?)(?:[:h](?P<rest>\d\d(?::\d\d)?)|h)?|(?P<hh>\d\d)(?P<mm>\d\d))"
    r"\s*(?P<half>am|pm)?\s*(?:z|ut|utc|gmt)?"
)
_HOUR_RANGE = re.compile(r"(\d\d?)(?::?00)?\s*(?:-|\.\.)\s*(\d\d?)(?::?00)?")

_HF_MHZ = (2.0, 30.0)
_LFMF_MHZ = (0.15, 1.7)
_HERTZ = {"mhz": 1e6, "khz": 1e3, "hz": 1.0}
_WATTS = {"w": 1.0, "watt": 1.0, "watts": 1.0, "kw": 1e3}
_WATTS_BY_CASE = {"mW": 1e-3, "MW": 1e6}
_REFERENCE_WATTS = {"dbm": 1e-3, "dbw": 1.0, "dbkw": 1e3}

# What spreadsheets write in the main European languages, and what people type.
_YES = "true yes y on 1 1.0 wahr vrai verdadero verdadeiro vero waar sant sand sann tosi prawda "
_YES += "pravda igaz doğru истина ja oui si sí sì sim"
_NO = "false no n off 0 0.0 falsch faux falso onwaar falskt falsk usann epätosi fałsz "
_NO += "nepravda hamis yanliş yanlış ложь nein nee nej non não"
_Value = TypeVar("_Value")
_FLAGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)


def _remembering_text(parse: Callable[[object], _Value]) -> Callable[[object], _Value]:
    """A long list has the same few hours, frequencies and powers again and again."""
    remembered = lru_cache(maxsize=8192)(parse)
    return wraps(parse)(lambda value: remembered(value) if type(value) is str else parse(value))


def plain_text(value: object) -> str:
    """A value as trimmed text, with a typeset minus sign as the plain one."""
    return str(value).strip().replace("−", "-")


@_remembering_text
def parse_number(value: object) -> float:
    """A finite number, from a number or its text."""
    if type(value) is float and math.isfinite(value):
        return value
    text = plain_text(value)
    if _PLAIN_NUMBER.fullmatch(text) and math.isfinite(number := float(text)):
        return number
    raise ValueError(
        f"'{value}' is not a finite number. Write one such as 12 or -3.5{_on_commas(value)}."
    )


def _on_commas(value: object) -> str:
    return ", with no commas: a point stands for a decimal comma" * ("," in str(value))


def _quantity(value: object, what: str, examples: str) -> tuple[float, str]:
    """A number and its unit, which is empty where none is written."""
    found = _QUANTITY.fullmatch(plain_text(value))
    if found and math.isfinite(number := float(found[1])):
        return number, found[2] or ""
    raise ValueError(f"'{value}' is not {what}. Write it like {examples}{_on_commas(value)}.")


@_remembering_text
def _parse_hour(value: object) -> int:
    text = plain_text(value).lower()
    # A number is never clock time: YAML 1.1 reads an unquoted 10:00 as the number 600.
    clock = None if isinstance(value, Real) else _CLOCK.fullmatch(text)
    if isinstance(value, time) and value.utcoffset():
        raise ValueError(f"'{value}' is not in UTC. Write the UTC hour, from 0 to 24.")
    if clock:
        hour = float(clock["hour"] or clock["hh"])
        whole = not (clock["rest"] or clock["mm"] or "").strip("0:")
        if clock["half"]:
            hour = hour % 12 + 12 * (clock["half"] == "pm") if 1 <= hour <= 12 else math.inf
    else:
        hour = float(text) if _PLAIN_NUMBER.fullmatch(text) else math.inf
        whole = hour.is_integer()
    if not 0 <= hour <= 24:
        raise ValueError(
            f"'{value}' is not an hour. Write the UTC hour from 0 to 24, like 6, '06:00' or '0600'."
        )
    if not whole:
        raise ValueError(
            f"'{value}' is not a whole hour, and predictions are made on the hour. "
            f"Write {int(hour)} or {int(hour) % 24 + 1}."
        )
    return int(hour) % 24


def with_hour_ranges(values: list[object]) -> list[object]:
    """Spells out `all`, and ranges, which include both ends and may cross midnight."""
    hours: list[object] = []
    for value in values:
        text = value.strip().lower() if isinstance(value, str) and len(value) > 2 else ""
        ends = text and _HOUR_RANGE.fullmatch("0-23" if text == "all" else text)
        if ends and max(map(int, ends.groups())) <= 24:
            first, last = map(int, ends.groups())
            hours += [hour % 24 for hour in range(first, last + 24 * (last < first) + 1)]
        else:
            hours.append(value)
    return hours


def _frequency(value: object, unit: str, examples: str) -> tuple[float, bool]:
    """A frequency in `unit`, and whether it was written without one."""
    number, written = _quantity(value, "a frequency", examples)
    if not written or written.lower() == unit:
        return number, not written
    if written.lower() not in _HERTZ:
        raise ValueError(f"'{value}' has the unknown unit '{written}'. Use MHz or kHz.")
    # Rounding makes 6100 kHz the very same number as 6.1 MHz.
    return round(number * _HERTZ[written.lower()] / _HERTZ[unit], 9), False


def _refuse_gap(value: object, mhz: float) -> None:
    if _LFMF_MHZ[1] < mhz < _HF_MHZ[0]:
        raise ValueError(
            f"'{value}' is between 1.7 and 2 MHz, which neither the HF method (P.533, 2 to 30 MHz) "
            "nor the LF/MF method (P.1147, 150 to 1700 kHz) covers. Use a frequency in one of them."
        )


@_remembering_text
def _parse_mhz(value: object) -> float:
    mhz, bare = _frequency(value, "mhz", "6.1 or '6100 kHz'")
    if _HF_MHZ[0] <= mhz <= _HF_MHZ[1]:
        return mhz
    if bare and _HF_MHZ[0] <= mhz / 1e3 <= _HF_MHZ[1]:
        raise ValueError(
            f"'{value}' looks like kHz, but this frequency is in MHz. "
            f"Write {mhz / 1e3:.9g} or '{mhz:.9g} kHz'."
        )
    looks_like_khz = bare and _LFMF_MHZ[0] <= mhz / 1e3 < _HF_MHZ[0]
    if looks_like_khz:
        mhz /= 1e3
    _refuse_gap(f"{value} kHz" if looks_like_khz else value, mhz)
    if _LFMF_MHZ[0] <= mhz <= _LFMF_MHZ[1]:
        raise ValueError(
            f"'{value}' {'looks like kHz, and so ' if looks_like_khz else ''}is LF or MF, below "
            "the HF method's 2 to 30 MHz. Put it in the study's `lfmf` section, "
            f"as {mhz * 1e3:.9g} kHz."
        )
    raise ValueError(f"'{value}' is outside the HF method's range. Use 2 to 30 MHz.")


def _parse_khz(value: object) -> float:
    khz, bare = _frequency(value, "khz", "198 or '1.2 MHz'")
    if _LFMF_MHZ[0] <= khz / 1e3 <= _LFMF_MHZ[1]:
        return khz
    if bare and _LFMF_MHZ[0] <= khz <= _LFMF_MHZ[1]:
        raise ValueError(
            f"'{value}' looks like MHz, but this frequency is in kHz. "
            f"Write {khz * 1e3:.9g} or '{khz:.9g} MHz'."
        )
    _refuse_gap(value, khz / 1e3)
    if _HF_MHZ[0] <= khz / 1e3 <= _HF_MHZ[1]:
        raise ValueError(
            f"'{value}' is HF, above the LF/MF method's 150 to 1700 kHz. "
            f"Give it to an HF circuit, as {khz / 1e3:.9g} MHz."
        )
    raise ValueError(f"'{value}' is outside the LF/MF method's range. Use 150 to 1700 kHz.")


def parse_power_kw(text: object) -> float:
    """Kilowatts, from a power with its unit: mW, W, kW, MW, dBm, dBW or dB(kW)."""
    examples = "'400 W', '100 kW' or '20 dBW'"
    number, written = _quantity(text, "a power", examples)
    unit = re.sub(r"[() ]", "", written).lower()
    if not unit:
        raise ValueError(f"The power '{text}' has no unit. Write it like {examples}.")
    if unit in _REFERENCE_WATTS:
        if abs(number) > 300:
            raise ValueError(f"'{text}' is beyond any transmitter. Check the number and its unit.")
        watts = 10 ** (number / 10) * _REFERENCE_WATTS[unit]
    elif scale := _WATTS.get(unit) or _WATTS_BY_CASE.get(written):
        watts = number * scale
    elif unit == "mw":
        raise ValueError(f"'{text}' could be milliwatts or megawatts. Write mW or MW.")
    else:
        raise ValueError(f"'{text}' has the unknown unit '{written}'. Write it like {examples}.")
    if not 0 < watts < math.inf:
        raise ValueError(f"'{text}' is not a finite power above zero. Write it like {examples}.")
    # Fifteen digits drop the conversion's rounding error, so that 100.1 W is 0.1001 kW.
    return float(f"{watts / 1e3:.15g}")


def _parse_flag(value: object) -> bool:
    flag = _FLAGS.get(str(value).strip().lower())
    if flag is None:
        raise ValueError(f"'{value}' is neither yes nor no. Write true or false.")
    return flag


Hour = Annotated[int, BeforeValidator(_parse_hour, json_schema_input_type=int | str)]
FrequencyMhz = Annotated[float, BeforeValidator(_parse_mhz, json_schema_input_type=float | str)]
FrequencyKhz = Annotated[float, BeforeValidator(_parse_khz, json_schema_input_type=float | str)]
Flag = Annotated[bool, BeforeValidator(_parse_flag, json_schema_input_type=bool | int | str)]
