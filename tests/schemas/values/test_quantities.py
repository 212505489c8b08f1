import math
from datetime import time

import pytest
from pydantic import TypeAdapter

from skywave.schemas.values import (
    Flag,
    FrequencyKhz,
    FrequencyMhz,
    Hour,
    Latitude,
    Longitude,
    Month,
    parse_number,
    parse_power_kw,
)

hour = TypeAdapter(Hour).validate_python
mhz = TypeAdapter(FrequencyMhz).validate_python
khz = TypeAdapter(FrequencyKhz).validate_python
flag = TypeAdapter(Flag).validate_python


@pytest.mark.parametrize(
    ("parse", "expected", "spellings"),
    [
        (hour, 6, [6, 6.0, "6", "06", "6.0", "06:00", "06:00:00", "0600", "0600Z", "6h", time(6)]),
        (hour, 0, [0, 24, "24", "24:00", "2400", "0000", "12:00 AM"]),
        (hour, 18, ["18 UTC", "6:00:00 PM", "18h00"]),
        (mhz, 6.1, [6.1, "6.1", " 6.1 MHz", "6.1mhz", "6100 kHz", "6100000 Hz"]),
        (mhz, 2, [2, "2000 kHz"]),
        (mhz, 30, [30]),
        (khz, 1700, [1700, "1.7 MHz"]),
        (khz, 150, ["150 kHz", "0.15 MHz"]),
        (parse_power_kw, 0.1, ["100 W", "100w", "0.1 kW", "0.1KW", "20 dBW", "50 dBm"]),
        (parse_power_kw, 0.1, ["−10 dB(kW)", "100000 mW"]),
        (parse_power_kw, 1000, ["1 MW"]),
        (flag, True, [True, 1, "1", "TRUE", "Yes", "WAHR", "VRAI", "VERDADERO", "ИСТИНА"]),
        (flag, False, [False, 0, "0", "False", "no", "FALSCH", "FAUX", "FAŁSZ", "YANLIŞ"]),
        (parse_number, -3.5, [-3.5, "-3.5", " −3.5 ", "-35e-1"]),
    ],
)
def test_spellings(parse, expected, spellings):
    assert [parse(spelling) for spelling in spellings] == [expected] * len(spellings)


@pytest.mark.parametrize(
    ("parse", "message", "values"),
    [
        (hour, "not a whole hour.*6 or 7", [6.5, "06:30", "0630", "06:00:01"]),
        (hour, "not a whole hour.*0 or 1", ["0015"]),
        (hour, "not an hour", [25, -1, 600, 1200, "2500", "noon", "13 pm", True]),
        (mhz, "looks like kHz.*Write 6.1 or '6100 kHz'", [6100, "6100"]),
        (mhz, "neither the HF method.*P.533.*P.1147", [1.85, "1850 kHz", 1850]),
        (mhz, "`lfmf` section, as 198 kHz", [0.198, "198 kHz", 198]),
        (mhz, "outside.*2 to 30 MHz", [30.01, 0, -7, "6100 MHz"]),
        (mhz, "no commas", ["7,14"]),
        (mhz, "unknown unit", ["7 m"]),
        (khz, "looks like MHz.*Write 198", [0.198]),
        (khz, "neither", [1850]),
        (khz, "is HF.*6.1 MHz", [6100, "6.1 MHz"]),
        (khz, "outside.*150 to 1700", [149]),
        (parse_power_kw, "no unit", [100, "100"]),
        (parse_power_kw, "milliwatts or megawatts", ["1 mw"]),
        (parse_power_kw, "above zero", ["0 W", "-1 kW"]),
        (parse_power_kw, "unknown unit", ["20 dB"]),
        (parse_power_kw, "beyond any", ["100000 dBW"]),
        (flag, "neither yes nor no", ["maybe", 2, None]),
        (parse_number, "not a finite number", ["1_000", "1,5", True]),
    ],
)
def test_refusals_name_the_cure(parse, message, values):
    for value in values:
        with pytest.raises(ValueError, match=message):
            parse(value)


@pytest.mark.parametrize(
    "kind", [Hour, FrequencyMhz, FrequencyKhz, Flag, Latitude, Longitude, Month]
)
def test_nothing_takes_nan_infinity_or_emptiness(kind):
    for value in (math.nan, math.inf, -math.inf, "nan", "inf", "1e999", "", None, [1]):
        with pytest.raises(ValueError, match="Value error"):
            TypeAdapter(kind).validate_python(value)


@pytest.mark.parametrize("kind", [Hour, FrequencyMhz, FrequencyKhz, Latitude, Longitude, Month])
def test_editors_are_told_that_text_is_allowed(kind):
    assert {"type": "string"} in TypeAdapter(kind).json_schema()["anyOf"]
