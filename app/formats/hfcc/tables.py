"""The tables that a schedule refers to: sites, antennas and test points."""

import re
from collections.abc import Iterator
from pathlib import Path

from skywave.formats.text import read_text
from skywave.schemas.errors import InputError
from skywave.schemas.study.requirements import CirafPoint

_PLACE = re.compile(
    r"(\d{1,2}) ?([NS]) ?(\d\d)(\d\d)?\s+(\d{1,3}) ?([EW]) ?(\d\d)(\d\d)?(?!\S)", re.I
)
_ANTENNA = re.compile(r"\s*(\d{1,3})\s")
_POINT_911 = re.compile(
    r"\s*(?P<zone>\d+)(?P<quadrant>[NS]?[EW]?) *(?P<lat>\d+)(?P<ns>[NS]) *(?P<lon>\d+)(?P<ew>[EW])"
    r"[\d ] *(?P<number>\d+)"
)
_POINT_GEO = re.compile(
    r"# *(?P<number>\d+) */ *(?P<zone>\d+)(?P<quadrant>[NS]?[EW]?) *\.\d* +"
    r"(?P<lat>\d+) (?P<lat_min>[0-5]\d) (?P<ns>[NS]) +"
    r"(?P<lon>\d+) (?P<lon_min>[0-5]\d) (?P<ew>[EW])"
)

# Each line that gives a code, by its number. A line is read only if a requirement needs it.
Entries = dict[str, dict[int, str]]


def data_lines(path: Path) -> Iterator[tuple[int, str]]:
    return data_lines_of(read_text(path, "latin-1"))


def data_lines_of(text: str) -> Iterator[tuple[int, str]]:
    """Each line with its number, less comments and blank ones."""
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip() and not line.lstrip().startswith(";"):
            yield number, line.replace("\xa0", " ").rstrip()


def read_sites(path: Path) -> Entries:
    entries: Entries = {}
    for number, line in data_lines(path):
        entries.setdefault(line.split()[0].upper(), {})[number] = line
    if not any(_PLACE.search(line) for lines in entries.values() for line in lines.values()):
        raise InputError(f"{path} has no site, such as `WOF Woofferton G 52N19 002W43`. Check it.")
    return entries


def site_name(line: str) -> str:
    """What stands between a site's code and its administration."""
    found = _PLACE.search(line)
    return " ".join(line[: found.start() if found else 0].split()[1:-1])


def read_names(path: Path) -> dict[str, str]:
    """From a table of codes and names, such as broadcas.txt. The names end at column 54."""
    rows = (line[:54].split(maxsplit=1) for _, line in data_lines(path))
    return {row[0].upper(): " ".join(row[1].split()) for row in rows if len(row) == 2}


def site_place(line: str) -> tuple[float, float]:
    if found := _PLACE.search(line):
        lat, lon = _angle(*found.groups()[:4]), _angle(*found.groups()[4:])
        sixtieths = (int(found[group] or 0) for group in (3, 4, 7, 8))
        if abs(lat) <= 90 and abs(lon) <= 180 and max(sixtieths) < 60:
            return lat, lon
    raise ValueError("has no place like 52N19 002W43")


def _angle(degrees: str, side: str, minutes: str | None, seconds: str | None = None) -> float:
    size = round(int(degrees) + int(minutes or 0) / 60 + int(seconds or 0) / 3600, 9)
    return 0.0 - size if side.upper() in "SW" else size


def read_antennas(path: Path) -> Entries:
    """The descriptions, which end at column 54."""
    entries: Entries = {}
    for number, line in data_lines(path):
        if found := _ANTENNA.match(line):
            entries.setdefault(str(int(found[1])), {})[number] = line[found.end() : 54].strip()
    if not entries:
        raise InputError(f"{path} has no antenna, such as `211 AHR(S)4/3/0.5`. Check it.")
    return entries


def read_test_points(path: Path) -> list[CirafPoint]:
    """From cirafp.911, or from ciraf.geo, whose heading ends in a line that starts with a bar."""
    lines = list(data_lines(path))
    heading = max((number for number, line in lines[:5] if line.startswith("|")), default=0)
    points: dict[int, CirafPoint] = {}
    for number, line in lines:
        if number > heading:
            point = _test_point(line.upper())
            if point is None:
                raise InputError(
                    f"{path}, line {number}: '{line[:40]}' is no test point. Write one as in "
                    "cirafp.911: `28NW52N 10E1 299`."
                )
            if points.setdefault(point.number, point) != point:
                raise InputError(
                    f"{path}, line {number}: another test point has the number {point.number}. "
                    "Give each its own."
                )
    if not points:
        raise InputError(f"{path} has no test points. Check that it is the right file.")
    return sorted(points.values())


def _test_point(line: str) -> CirafPoint | None:
    if not (found := _POINT_911.fullmatch(line) or _POINT_GEO.fullmatch(line)):
        return None
    minutes = found.groupdict().get
    lat = _angle(found["lat"], found["ns"], minutes("lat_min"))
    lon = _angle(found["lon"], found["ew"], minutes("lon_min"))
    if abs(lat) > 90 or abs(lon) > 180:
        return None
    return CirafPoint(int(found["number"]), int(found["zone"]), found["quadrant"], lat, lon)
