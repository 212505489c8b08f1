"""The columns that lists of points, stations and circuits may have, and their other headings."""

from collections.abc import Sequence
from dataclasses import replace

from skywave.formats.sheets import Field, Setting

_LAT, _LON = ("lat", "latitude"), ("lon", "long", "lng", "longitude")
_PLACE = ("place", "locator", "qth", "maidenhead", "grid_square", "coordinates")
_SNR = ("req_snr", "snr", "required_sn", "req_sn", "sn")
ENDS = {"from": ("tx", "transmitter", "from"), "to": ("rx", "receiver", "to")}


def _end_fields(names: Sequence[str]) -> list[Field]:
    def spellings(words: Sequence[str]) -> tuple[str, ...]:
        pairs = [(end, word) for end in names for word in words]
        return tuple(f"{a}_{b}" for pair in pairs for a, b in (pair, pair[::-1]))

    short = names[0]
    return [
        Field(f"{short}_name", (*names, *spellings(("name", "station", "site"))), text=True),
        Field(f"{short}_lat", spellings(_LAT), sides="NS"),
        Field(f"{short}_lon", spellings(_LON), sides="EW"),
        Field(f"{short}_place", spellings(_PLACE), text=True),
    ]


def _giving(setting: Setting, *fields: Field) -> list[Field]:
    return [replace(field, setting=setting) for field in fields]


def _gain_headings(end: str) -> tuple[str, ...]:
    return tuple(
        f"{end}_{gain}{unit}" for gain in ("gain", "antenna_gain") for unit in ("", "_db", "_dbi")
    )


POINT_FIELDS = [
    Field("name", ("station", "site", "point", "id", "label", "call_sign"), text=True),
    Field("lat", _LAT, sides="NS"),
    Field("lon", _LON, sides="EW"),
    Field("place", _PLACE, text=True),
]
_POWER_FIELDS = _giving(
    Setting("the power", ("kW", "W", "watts", "dBW", "dBm", "dBkW")),
    Field("power_kw", ("kw", "tx_power_kw")),
    Field("power_w", ("watts", "tx_power_w", "power_watts")),
    Field("power_dbw", ("dbw", "tx_power_dbw")),
    Field("power", ("tx_power",)),
)
EQUIPMENT_FIELDS = [
    *_POWER_FIELDS,
    Field("tx_antenna", ("tx_ant",), text=True),
    Field("rx_antenna", ("rx_ant",), text=True),
    *(
        Field(f"{end}_gain_db", _gain_headings(end), setting=Setting(f"the {its}'s gain", ("dBi",)))
        for end, its, _ in ENDS.values()
    ),
    Field("noise", ("noise_environment", "environment", "man_made_noise")),
]
_LINK_FIELDS = [
    Field("circuit", ("name", "circuit_name", "link", "id", "label"), text=True),
    *(field for names in ENDS.values() for field in _end_fields(names)),
    Field("month", ("months", "date")),
    *_giving(
        Setting("the hours", ("UTC", "UT", "GMT")),
        Field("hour_utc", ("hour", "utc", "hours", "hours_utc", "time_utc")),
    ),
    Field("r12", ("ssn", "sunspots", "sunspot_number", "sunspots_r12")),
]
_FREQUENCY = Setting("the frequency", ("MHz", "kHz"))
LFMF_FIELDS = [
    *_LINK_FIELDS,
    *_POWER_FIELDS,
    Field("frequency_khz", ("frequency", "freq", "freq_khz", "khz"), setting=_FREQUENCY),
    *map(Field, ("height_wavelengths", "gv_db", "gh_db")),
]
CIRCUIT_FIELDS = [
    *_LINK_FIELDS,
    Field("long_path", ("lp",)),
    *_giving(
        _FREQUENCY,
        Field("frequency_mhz", ("frequency", "freq", "freq_mhz", "mhz", "frequencies_mhz")),
        Field("frequency_khz", ("freq_khz", "khz", "frequencies_khz")),
    ),
    Field("min_elevation_deg", ("min_angle", "min_elevation", "min_takeoff_angle")),
    *_giving(
        Setting("the bandwidth", ("Hz", "kHz")),
        Field("bandwidth_hz", ("bw_hz",)),
        Field("bandwidth_khz", ("bw_khz",)),
        Field("bandwidth", ("bw",)),
    ),
    *_giving(
        Setting("the required S/N", ("dB", "dB-Hz")),
        Field("required_snr_db", tuple(f"{name}_db" for name in _SNR)),
        Field("required_snr_db_hz", tuple(f"{name}_db_hz" for name in _SNR)),
        Field("required_snr", _SNR),
    ),
    *EQUIPMENT_FIELDS,
]
