"""A study's own fading and Rop, and the signal for any percentage of the time."""

from skywave.schemas.declarations import Column
from skywave.schemas.glossary._forms import decibels


def _deviation(name: str, meaning: str, symbol: str) -> Column:
    return Column(name, "float64", f"The study's {meaning}", "dB", symbol, 0.1, 50)


COLUMNS = (
    _deviation("own_du_signal_db", "upper decile deviation of the signal, day to day", "DuSd"),
    _deviation("own_dl_signal_db", "lower decile deviation of the signal, day to day", "DlSd"),
    _deviation("own_du_hour_db", "upper decile deviation of the signal within the hour", "DuSh"),
    _deviation("own_dl_hour_db", "lower decile deviation of the signal within the hour", "DlSh"),
    Column(
        "own_operational_ratio",
        "float64",
        "The study's operational over basic MUF",
        "",
        "Rop",
        1,
        2,
    ),
    decibels("field_exceeded_dbuv_m", "Field strength exceeded for time_pct", "", "dB(µV/m)"),
    decibels("power_exceeded_dbw", "Receiver power exceeded for time_pct", "", "dBW"),
)
