"""Kinds of emission, each with its bandwidth and the S/N that it needs."""

import math
from typing import NamedTuple

_F339 = "ITU-R F.339-8, quoted at second hand"


class Emission(NamedTuple):
    """`snr_db` is for a steady signal, since P.842 adds the fading.

    It is in 1 Hz, or in the receiver's bandwidth where `in_band`.
    """

    name: str
    meaning: str
    bandwidth_hz: float
    snr_db: float
    source: str
    in_band: bool = False

    def required_snr_db(self, bandwidth_hz: float) -> float:
        return self.snr_db - (0 if self.in_band else 10 * math.log10(bandwidth_hz))

    @property
    def about(self) -> str:
        level = "dB in the receiver's bandwidth" if self.in_band else "dB in 1 Hz"
        return f"{self.meaning} needs {self.snr_db:g} {level} ({self.source})"


EMISSIONS = {
    emission.name: emission
    for emission in (
        Emission("SSB", "Just usable single-sideband voice", 3000, 47, _F339),
        Emission("SSB marginal", "Marginally commercial single-sideband voice", 3000, 56, _F339),
        Emission("SSB good", "Good commercial single-sideband voice", 3000, 64, _F339),
        Emission("CW", "Morse by ear", 500, 31, _F339),
        Emission("FT8", "FT8", 2500, 13, "its authors, quoted at second hand"),
        Emission("AM", "AM broadcasting", 4000, 34, "Resolution 535", in_band=True),
        Emission("data", "Data at 6,400 bit/s", 3000, 59, "ITU-R F.2263"),
        Emission("data 8000", "Data at 8,000 bit/s", 3000, 63, "ITU-R F.2263"),
        Emission("data 9600", "Data at 9,600 bit/s", 3000, 67, "ITU-R F.2263"),
    )
}
_SPELLINGS = {name.casefold(): name for name in EMISSIONS} | {
    "j3e": "SSB",
    "usb": "SSB",
    "lsb": "SSB",
    "a1a": "CW",
    "morse": "CW",
    "a3e": "AM",
    "data 6400": "data",
}


def emission_name(written: str) -> str:
    plain = " ".join(written.casefold().replace("_", " ").replace("-", " ").split())
    if plain not in _SPELLINGS:
        # A near spelling is another mode, as FT4 is, so the nearest name is no cure.
        raise ValueError(
            f"'{written}' is no emission. Use one of: {', '.join(EMISSIONS)}. "
            "For any other, give bandwidth_hz and required_snr_db."
        )
    return _SPELLINGS[plain]
