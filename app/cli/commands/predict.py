"""`skywave predict`."""

import math
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Option

from skywave.cli.options import METHOD_HELP, FormatOption, UnusedWarehouseOption
from skywave.cli.output import print_frame, print_rows, say
from skywave.cli.written import antenna_keys
from skywave.formats.decimal_commas import values_of_flags
from skywave.schemas.emissions import EMISSIONS
from skywave.schemas.errors import InputError
from skywave.schemas.methods import declared

if TYPE_CHECKING:
    import pandas as pd

    from skywave.schemas.study import Study

BROADCAST_BANDS_MHZ = "3.95,6.1,7.3,9.6,11.8,13.7,15.4,17.7,21.6,25.8"

_SHOWN = {
    "bcr": ("bcr_pct", "Basic circuit reliability, %"),
    "snr": ("snr_db", "Median S/N, dB"),
    "field": ("field_strength_dbuv_m", "Median field strength, dB(µV/m)"),
}
_MUFS = {"MUF": "basic_muf_mhz", "op. MUF": "operational_muf_mhz", "OWF": "owf_mhz"}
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
    r12: Annotated[
        str, Option(metavar="N", help="Smoothed sunspot number. Multiply a published one by 0.6.")
    ],
    frequency: Annotated[
        list[str] | None,
        Option(metavar="MHZ,…", help="Or 693kHz. The default is the HF broadcasting bands."),
    ] = None,
    hour: Annotated[
        list[str] | None, Option(metavar="H,…", help="UTC, such as 6,12-18. The default is all.")
    ] = None,
    power_kw: Annotated[Text, Option(metavar="KW", help="The default is 1.")] = None,
    emission: Annotated[
        Text, Option(metavar="KIND", help="SSB, CW, FT8, AM or data. It sets bandwidth and S/N.")
    ] = None,
    bandwidth_hz: Annotated[Text, Option(metavar="HZ", help="The default is 3000.")] = None,
    required_snr_db: Annotated[Text, Option(metavar="DB", help="The default is 10.")] = None,
    required_snr_db_hz: Annotated[Text, Option(metavar="DB", help="The same, in 1 Hz.")] = None,
    noise: Annotated[
        Text, Option(metavar="NAME", help="city, residential, rural or quiet_rural.")
    ] = None,
    tx_antenna: Annotated[
        Text,
        Option(
            metavar="MODEL", help="dipole, 'HR 4/4/0.5', a file, or '{type: dipole, height_m: 9}'."
        ),
    ] = None,
    rx_antenna: Annotated[Text, Option(metavar="MODEL", help="The default is isotropic.")] = None,
    tx_gain_db: Annotated[Text, Option(metavar="DB", help="Added to the antenna's gain.")] = None,
    rx_gain_db: Annotated[Text, Option(metavar="DB", help="Likewise, at the receiver.")] = None,
    long_path: Annotated[bool, Option("--long-path", help="Go the long way round.")] = False,
    height_wavelengths: Annotated[
        Text, Option(metavar="H", help="LF/MF: the mast's height. The default is 0.25.")
    ] = None,
    gv_db: Annotated[Text, Option(metavar="DB", help="LF/MF: GV, in place of a height.")] = None,
    gh_db: Annotated[Text, Option(metavar="DB", help="LF/MF: GH. The default is 0.")] = None,
    method: Annotated[Text, Option(metavar="M", help=METHOD_HELP)] = None,
    show: Annotated[
        Literal["bcr", "snr", "field"] | None,
        Option(help="What the table holds. The default is bcr, and at LF/MF field."),
    ] = None,
    format: FormatOption = "table",
    warehouse: UnusedWarehouseOption = None,
) -> None:
    """Predict one circuit by hour and frequency, storing nothing.

    The frequency picks the method: P.1147 from 150 to 1700 kHz, and P.533 from 2 to 30 MHz.
    """
    from skywave.api.predict import checked, one_circuit, predictions_of

    settings = {
        "months": month,
        "r12": r12,
        "frequencies_mhz": values_of_flags(frequency or [BROADCAST_BANDS_MHZ], "--frequency"),
        "hours_utc": hour and values_of_flags(hour, "--hour", hours=True),
        "power_kw": power_kw,
        "emission": emission,
        "bandwidth_hz": bandwidth_hz,
        "required_snr_db": required_snr_db,
        "required_snr_db_hz": required_snr_db_hz,
        "noise": noise,
        "tx_antenna": antenna_keys(tx_antenna, "--tx-antenna"),
        "rx_antenna": antenna_keys(rx_antenna, "--rx-antenna"),
        "tx_gain_db": tx_gain_db,
        "rx_gain_db": rx_gain_db,
        "long_path": long_path or None,
        "height_wavelengths": height_wavelengths,
        "gv_db": gv_db,
        "gh_db": gh_db,
        "method": method,
    }
    given = {key: value for key, value in settings.items() if value is not None}
    study = checked(one_circuit(tx, rx, given, _flag), _flag)
    if study.lfmf and show not in (None, "field"):
        raise InputError(f"--show: P.1147 gives no {show}, only field strength. Use --show field.")
    rows = predictions_of(study)
    if format != "table":
        print_frame(rows, format)
    elif study.lfmf:
        _print_lfmf_chart(study, rows)
    else:
        _print_chart(study, rows, *_SHOWN[show or "bcr"])


def _flag(key: str) -> str:
    return f"--{_FLAGS.get(key, key).replace('_', '-')}"


def _print_chart(study: "Study", rows: "pd.DataFrame", column: str, title: str) -> None:
    from skywave.text.antennas import antenna_text
    from skywave.text.cautions import caution_lines

    setup, first = study.demands[0].setup, rows.iloc[0]
    say(
        f"{first['distance_km']:,.0f} km, {setup.power_kw:g} kW, {setup.noise} noise, "
        f"S/N {first['required_snr_db']:.3g} dB in {setup.bandwidth_hz:g} Hz, "
        + declared(study.hf_method.name)
    )
    for _, emission in setup.emissions:
        say(f"{EMISSIONS[emission].about}.")
    for end, antennas, gain_db in (
        ("Transmitting", setup.tx_antenna, setup.tx_gain_db),
        ("Receiving", setup.rx_antenna, setup.rx_gain_db),
    ):
        say(f"{end} antenna: {'; '.join(antenna_text(one, gain_db) for one in antennas)}")
    [timetable] = study.demands[0].timetables
    header = ["UTC", *_MUFS, *(f"{frequency:g}" for frequency in timetable.frequencies_mhz)]
    # The rows come by epoch, hour and frequency.
    shape = (len(timetable.epochs), len(timetable.hours_utc), -1)
    *mufs, values = (rows[name].to_numpy().reshape(shape) for name in (*_MUFS.values(), column))
    for day, epoch in enumerate(sorted(timetable.epochs)):
        say(f"\n{title}, by hour and MHz. {epoch.month}, R12 {epoch.r12:g}\n")
        print_rows(
            header,
            (
                [hour, *(_tenths(muf[day, at, 0]) for muf in mufs), *map(_whole, values[day, at])]
                for at, hour in enumerate(timetable.hours_utc)
            ),
        )
        size = values[day].size
        if cautions := list(caution_lines(rows[day * size : (day + 1) * size])):
            say()
        for line in cautions:
            say(line)
    say(
        "\nMUF is the basic maximum usable frequency. The operational MUF exceeds the optimum "
        "working frequency (OWF) on 90 % of days, and the highest probable frequency (HPF) on 10 %."
    )


def _print_lfmf_chart(study: "Study", rows: "pd.DataFrame") -> None:
    demands, first = study.lfmf_demands, rows.iloc[0]
    power_kw, (epochs, hours) = demands[0].senders[0].power_kw, demands[0].slots
    say(f"{first['distance_km']:,.0f} km, {power_kw:g} kW, {first['lfmf_method']}")
    header = ["UTC", *(f"{demand.frequency_khz:g}" for demand in demands)]
    # The rows come by epoch, hour and frequency.
    size = len(hours) * len(demands)
    for number, epoch in enumerate(sorted(epochs)):
        day = rows[number * size : (number + 1) * size]
        values, night = day["field_strength_dbuv_m"].to_numpy(), day[: len(demands)]
        say(f"\n{_SHOWN['field'][1]}, by hour and kHz. {epoch.month}, R12 {epoch.r12:g}\n")
        lines = [*zip(hours, values.reshape(len(hours), -1), strict=True)]
        reference = ["reference", *map(_tenths, night["reference_field_strength_dbuv_m"])]
        print_rows(header, [*([hour, *map(_tenths, line)] for hour, line in lines), reference])
        say()
        if not math.isnan(hour := night["reference_time_utc"].iloc[0]):
            minutes = round(60 * hour) % (24 * 60)
            say(f"Reference time: {minutes // 60:02}:{minutes % 60:02} UTC, six hours after sunset")
        for title, column in (("Caution", "cautions"), ("Stand-in", "stand_ins")):
            for text, some in night.groupby(column)["frequency_khz"]:
                say(f"{title} at {', '.join(f'{khz:g}' for khz in some)} kHz: {text}")


def _tenths(value: float) -> Decimal | None:
    return None if math.isnan(value) else Decimal(f"{value:.1f}")


def _whole(value: float) -> int | None:
    return None if math.isnan(value) else round(value)


COMMANDS = (predict,)
