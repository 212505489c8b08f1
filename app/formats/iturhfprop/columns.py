"""The columns of ITURHFProp's report, and the figure of skywave's that each is set against."""

import re
from dataclasses import dataclass

from skywave.schemas.glossary import GLOSSARY

# How near a figure must be to count as repeated. They allow for the report's two decimals.
_TOLERANCES = {"MHz": 0.02, "%": 0.2, "km": 0.1, "degrees": 0.02, "": 0.01}
_TOLERANCE_DB = 0.05

PLACES = {
    "month": "month",
    "hour": "hour_utc",
    "frequency": "frequency_mhz",
    "receiver latitude": "rx_lat",
    "receiver longitude": "rx_lon",
}


@dataclass(frozen=True)
class Quantity:
    """`heading` is the pattern of its column's heading, in lower case.

    One that is not `everywhere` has a meaning only on some paths, such as those with modes.
    """

    name: str
    heading: str
    meaning: str
    unit: str
    everywhere: bool = True

    @property
    def tolerance(self) -> float:
        return _TOLERANCES.get(self.unit, _TOLERANCE_DB)


def _column(name: str, heading: str, everywhere: bool = True) -> Quantity:
    return Quantity(name, heading, GLOSSARY[name].meaning, GLOSSARY[name].unit, everywhere)


def _dominant(name: str, heading: str, meaning: str, unit: str) -> Quantity:
    meaning += " of the strongest mode"
    return Quantity(f"dominant_{name}", f"dominant mode{heading}", meaning, unit, False)


def _long_path(name: str, symbol: str, words: str) -> Quantity:
    return _column(name, rf"{symbol} -|long path.*({words})", False)


_LOGNORMAL = "total noise, as ITURHFProp prints it. It is not the total behind S/N"

# The most telling first. The program's own headings for galactic noise say "atmospheric", so a
# column goes by its symbol wherever it has one.
_QUANTITIES = (
    _column("snr_db", "snr -"),
    _column("field_strength_dbuv_m", "e -"),
    _column("receiver_power_dbw", "pr -"),
    _column("bcr_pct", "bcr -"),
    _column("basic_muf_mhz", "bmuf -"),
    _column("operational_muf_mhz", "opmuf -"),
    _column("snr_exceeded_db", r"snr(xxp?|\d+) -"),
    _column("snr_upper_decile_db", "dusn -"),
    _column("snr_lower_decile_db", "dlsn -"),
    Quantity("muf50_mhz", "muf50 -", "Basic MUF exceeded on 50 % of days", "MHz"),
    _column("muf90_mhz", "muf90 -"),
    _column("muf10_mhz", "muf10 -"),
    _column("owf_mhz", "opmuf90 -"),
    _column("hpf_mhz", "opmuf10 -"),
    _column("fa_atmospheric_db", "faa -"),
    _column("du_atmospheric_db", "dua -"),
    _column("dl_atmospheric_db", "dla -"),
    _column("fa_man_made_db", "fam -"),
    _column("du_man_made_db", "dum -"),
    _column("dl_man_made_db", "dlm -"),
    _column("fa_galactic_db", "fag -"),
    Quantity("du_galactic_db", "dug -", "Upper decile deviation of galactic noise", "dB"),
    Quantity("dl_galactic_db", "dlg -", "Lower decile deviation of galactic noise", "dB"),
    Quantity("fa_lognormal_db", "famt -", f"Log-normal {_LOGNORMAL}", "dB(kT0b)"),
    Quantity("du_lognormal_db", "dut -", f"Upper decile deviation of the {_LOGNORMAL}", "dB"),
    Quantity("dl_lognormal_db", "dlt -", f"Lower decile deviation of the {_LOGNORMAL}", "dB"),
    _column("distance_km", "d -"),
    _column("dmax_km", "dmax -", False),
    _column("lowest_f2_hops", "n0_?f2 -|lowest order.* f2 ", False),
    _column("lowest_e_hops", "n0_?e -|lowest order.* e ", False),
    _column("elevation_deg", "ele -", False),
    _column("rx_gain_dbi", "grw -", False),
    _column("es_dbuv_m", r"es -|short path \(.*?\) field strength", False),
    _column("el_dbuv_m", r"el -|long path \(.*?\) field strength", False),
    _long_path("e0_dbuv_m", "e0", "free.space"),
    _long_path("focusing_gain_db", "gap", "focus"),
    _long_path("ly_db", "ly", "not otherwise"),
    _long_path("fm_mhz", "fm", "upper reference"),
    _long_path("fl_mhz", "fl", "lower reference"),
    _long_path("gyro300_mhz", "fh", "gyrofrequency"),
    _long_path("tx_gain_dbi", "gtl", "antenna gain"),
    _dominant("hops", "$", "Number of hops", ""),
    _dominant("elevation_deg", " - elevation", "Elevation", "degrees"),
    _dominant("lb_db", " - loss", "Basic transmission loss", "dB"),
    _dominant("support_probability", " - propagation prob", "Probability, from 0 to 1,", ""),
    _dominant("height_km", " - virtual height", "Mirror height at this frequency", "km"),
    _dominant("power_dbw", " - median received power", "Receiver power", "dBW"),
    _dominant("rx_gain_dbi", " - receiver antenna gain", "Receiving gain", "dBi"),
    _dominant("field_dbuv_m", " - field strength", "Field strength", "dB(µV/m)"),
    _dominant("muf_mhz", " - basic muf", "Basic MUF", "MHz"),
)
QUANTITIES = {one.name: one for one in _QUANTITIES}
MAIN_QUANTITIES = tuple(QUANTITIES)[:6]


def name_of(heading: str) -> str | None:
    """The place or the quantity that a column holds, if skywave has it."""
    words = " ".join(heading.lower().split())
    if place := PLACES.get(words.partition(" (")[0]):
        return place
    return next((one.name for one in _QUANTITIES if re.match(one.heading, words)), None)
