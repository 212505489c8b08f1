"""Time zones, by their names in the IANA database or as fixed offsets from UTC."""

import re
from datetime import timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, available_timezones

from skywave.schemas.errors import suggest

_OFFSET = re.compile(r"(?:UTC|GMT)? ?([+−-]) ?(0?\d|1[0-4])(?::?([0-5]\d))?", re.IGNORECASE)


def parse_time_zone(written: str) -> tzinfo:
    if offset := _OFFSET.fullmatch(text := written.strip()):
        ahead = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        return timezone(ahead if offset[1] == "+" else -ahead)
    names = {name.casefold(): name for name in available_timezones()}
    if (plain := text.casefold().replace(" ", "_")) in names:
        return ZoneInfo(names[plain])
    of_city = [name for key, name in sorted(names.items()) if key.endswith(f"/{plain}")]
    near = suggest(of_city[0] if of_city else plain, names.values())
    cure = near if near.startswith("Did") else "Write it like Africa/Juba, UTC+2 or UTC-03:30."
    raise ValueError(f"'{written}' is no time zone. {cure}")


def time_zone_name(written: str) -> str:
    return str(parse_time_zone(written))
