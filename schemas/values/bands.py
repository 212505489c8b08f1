"""Bands of frequencies, such as 4.438-4.65, as the frequencies that stand for them."""

import math
import re

from pydantic import TypeAdapter, ValidationError

from skywave.schemas.values.quantities import FrequencyMhz

BAND_STEP_MHZ = 0.25
_FINEST_STEP_MHZ = 0.003

_NUMBER = r"(\d+(?:\.\d+)?)"
_BAND = re.compile(
    rf"{_NUMBER}\s*(?:-|–|\.\.|to)\s*{_NUMBER}\s*([km]hz)?(?:\s+step\s+{_NUMBER}\s*([km]hz)?)?"
)


def with_bands(values: list[object]) -> list[object]:
    """A band is cut into equal parts no wider than its step, and gives the middle of each."""
    frequencies: list[object] = []
    for value in values:
        band = isinstance(value, str) and _BAND.fullmatch(value.strip().lower())
        frequencies += _middles(band) if band else [value]
    return frequencies


def _middles(band: re.Match[str]) -> list[float]:
    first, last, unit, step, step_unit = band.groups()
    try:
        low, high = (
            TypeAdapter(FrequencyMhz).validate_python(f"{end} {unit or ''}")
            for end in (first, last)
        )
    except ValidationError:
        raise ValueError(
            f"The band '{band[0]}' is not within 2 to 30 MHz. Write it like 4.438-4.65 or "
            "'4438-4650 kHz'."
        ) from None
    step_mhz = BAND_STEP_MHZ
    if step:
        step_mhz = float(step) / (1000 if (step_unit or unit) == "khz" else 1)
    if high <= low:
        raise ValueError(f"The band '{band[0]}' must rise. Write its lower edge first.")
    if step_mhz < _FINEST_STEP_MHZ:
        raise ValueError(f"The step of '{band[0]}' is too fine. Use at least 3 kHz.")
    parts = max(1, math.ceil((high - low) / step_mhz - 1e-9))
    return [round(low + (high - low) * (part + 0.5) / parts, 3) for part in range(parts)]
