"""Man-made noise at a receiver (P.372), from the ways that a study can give it."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from skywave.schemas.errors import suggest


class ManMadeNoise(NamedTuple):
    """Fa = c − d log f, with its upper and lower decile deviations, in dB."""

    c: float
    d: float
    du: float
    dl: float

    @property
    def at_3_mhz(self) -> float:
        return self.c - self.d * math.log10(3)


_P372 = {
    "city": ManMadeNoise(76.8, 27.7, 11.0, 6.7),
    "residential": ManMadeNoise(72.5, 27.7, 10.6, 5.3),
    "rural": ManMadeNoise(67.2, 27.7, 9.2, 4.6),
    "quiet_rural": ManMadeNoise(53.6, 28.6, 9.2, 4.6),
}
ENVIRONMENTS = {
    **_P372,
    # ITURHFProp's two further categories.
    "quiet": ManMadeNoise(65.2, 29.1, 9.2, 4.6),
    "noisy": ManMadeNoise(83.2, 37.5, 11.0, 6.7),
}

_LEVEL = re.compile(r"(?P<value>[-+]?\d+(?:\.\d+)?) ?(?P<unit>dbw/hz|db)")


@lru_cache(maxsize=1024)
def noise_name(written: str) -> str:
    """The one spelling of an environment's name, or of a level with its unit."""
    text = " ".join(written.replace("−", "-").lower().split())
    if (name := re.sub("[ -]", "_", text)) in ENVIRONMENTS:
        return name
    if level := _LEVEL.fullmatch(text):
        value, in_dbw = float(level["value"]), level["unit"] == "dbw/hz"
        low, high = (-220, -80) if in_dbw else (-20, 120)
        if not low <= value <= high:
            raise ValueError(f"The noise '{written}' is out of range. Use {low} to {high}.")
        return f"{value:.10g} {'dBW/Hz' if in_dbw else 'dB'}"
    raise ValueError(
        f"'{written}' is no noise environment. {suggest(name, ENVIRONMENTS)} A level needs its "
        "unit: '-150 dBW/Hz' at 3 MHz, or '40 dB' for Fa at every frequency."
    )


@lru_cache(maxsize=1024)
def man_made_noise(name: str) -> ManMadeNoise:
    """A level takes the deciles of the P.372 environment that is nearest at 3 MHz."""
    if name in ENVIRONMENTS:
        return ENVIRONMENTS[name]
    number, unit = name.split()
    at_3_mhz, d = (204 + float(number), 27.7) if unit == "dBW/Hz" else (float(number), 0.0)
    nearest = min(_P372.values(), key=lambda known: abs(known.at_3_mhz - at_3_mhz))
    return ManMadeNoise(at_3_mhz + d * math.log10(3), d, nearest.du, nearest.dl)
