"""`skywave predict`."""

import math
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Option

from skywave.cli.options import FormatOption, MethodOption, UnusedWarehouseOption
from skywave.cli.output import print_frame, print_rows, say

if TYPE_CHECKING:
    import pandas as pd

    from skywave.schemas.study import Study

BROADCAST_BANDS_MHZ = "3.95,6.1,7.3,9.6,11.8,13.7,15.4,17.7,21.6,25.8"

_SHOWN = {
    "bcr": ("bcr_pct", "Basic circuit reliability, %"),
    "snr": ("snr_db", "Median S/N, dB"),
    "field": ("field_strength_dbuv_m", "Median field strength, dB(µV/m)"),
}
# The flags whose names are not their study keys'.
_FLAGS = {
    "tx": "from",
    "rx": "to",
    "months": "month",
    "frequencies_mhz": "frequency",
    "hours_utc": "hour",
}

Text = str | None


def predict(
    tx: Annotated[str, Option("--from", metavar="PLACE", help="52.31,-2.72 or a locator.")],
    rx: Annotated[str, Option("--to", metavar="PLACE", help="The receiver, likewise.")],
    month: Annotated[str, Option(metavar="YYYY-MM", help="Or a name, a number, current or next.")],
    r12: Annotated[str, Option(metavar="N", help="Smoothed sunspot number, version 1.")],
    frequency: Annotated[
        list[str] | None, Option(metavar="MHZ,…", help="The default is the broadcasting bands.")
    ] = None,
    hour: Annotated[
        list[str] | None, Option(metavar="H,…", help="UTC. The default is all.")
    ] = None,
    power_kw: Annotated[Text, Option(metavar="KW", help="The default is 1.")] = None,
    bandwidth_hz: Annotated[Text, Option(metavar="HZ", help="The default is 3000.")] = None,
    required_snr_db: Annotated[Text, Option(metavar="DB", help="The default is 10.")] = None,
    required_snr_db_hz: Annotated[Text, Option(metavar="DB", help="The same, in 1 Hz.")] = None,
    noise: Annotated[
        Text, Option(metavar="NAME", help="city, residential, rural or quiet_rural.")
    ] = None,
    tx_antenna: Annotated[
        Text, Option(metavar="MODEL", help="Such as dipole or HR 4/4/0.5.")
    ] = None,
    rx_antenna: Annotated[Text, Option(metavar="MODEL", help="The default is isotropic.")] = None,
    tx_gain_db: Annotated[Text, Option(metavar="DB", help="Added to the antenna's gain.")] = None,
    rx_gain_db: Annotated[Text, Option(metavar="DB", help="Likewise, at the receiver.")] = None,
    long_path: Annotated[bool, Option("--long-path", help="Go the long way round.")] = False,
    method: MethodOption = None,
    show: Annotated[Literal["bcr", "snr", "field"], Option(help="What the table holds.")] = "bcr",
    format: FormatOption = "table",
    warehouse: UnusedWarehouseOption = None,
) -> None:
    """Predict one circuit by hour and frequency, storing nothing."""
    from skywave.api.predict import one_circuit, predictions_of
    from skywave.formats.draft import Draft

    settings = {
        "months": month,
        "r12": r12,
        "frequencies_mhz": _listed(frequency or [BROADCAST_BANDS_MHZ]),
        "hours_utc": hour and _listed(hour),
        "power_kw": power_kw,
        "bandwidth_hz": bandwidth_hz,
        "required_snr_db": required_snr_db,
        "required_snr_db_hz": required_snr_db_hz,
        "noise": noise,
        "tx_antenna": tx_antenna,
        "rx_antenna": rx_antenna,
        "tx_gain_db": tx_gain_db,
        "rx_gain_db": rx_gain_db,
        "long_path": long_path,
        "method": method,
    }
    keys = one_circuit(tx, rx, {key: value for key, value in settings.items() if value is not None})
    study = Draft(keys, {(): _flag_at}).check()
    rows = predictions_of(study)
    if format == "table":
        _print_chart(study, rows, *_SHOWN[show])
    else:
        print_frame(rows, format)


def _listed(flags: list[str]) -> list[str]:
    return [value for flag in flags for value in flag.split(",")]


def _flag_at(location: tuple[str | int, ...]) -> str:
    key = ("tx", "rx")[int(location[1])] if location[0] == "stations" else str(location[0])
    return f"--{_FLAGS.get(key, key).replace('_', '-')}"


def _print_chart(study: "Study", rows: "pd.DataFrame", column: str, title: str) -> None:
    setup, first = study.demands[0].setup, rows.iloc[0]
    say(
        f"{first['distance_km']:,.0f} km, {setup.power_kw:g} kW, {setup.noise} noise, "
        f"S/N {first['required_snr_db']:.3g} dB in {setup.bandwidth_hz:g} Hz, {study.method}"
    )
    [timetable] = study.demands[0].timetables
    header = ["UTC", "MUF", "OWF", *(f"{frequency:g}" for frequency in timetable.frequencies_mhz)]
    # The rows come by epoch, hour and frequency.
    shape = (len(timetable.epochs), len(timetable.hours_utc), -1)
    muf, owf, values = (
        rows[name].to_numpy().reshape(shape) for name in ("basic_muf_mhz", "owf_mhz", column)
    )
    for day, epoch in enumerate(sorted(timetable.epochs)):
        say(f"\n{title}, by hour and MHz. {epoch.month}, R12 {epoch.r12:g}\n")
        print_rows(
            header,
            (
                [
                    hour,
                    _tenths(muf[day, at, 0]),
                    _tenths(owf[day, at, 0]),
                    *map(_whole, values[day, at]),
                ]
                for at, hour in enumerate(timetable.hours_utc)
            ),
        )


def _tenths(value: float) -> Decimal:
    return Decimal(f"{value:.1f}")


def _whole(value: float) -> int | None:
    return None if math.isnan(value) else round(value)


COMMANDS = (predict,)
