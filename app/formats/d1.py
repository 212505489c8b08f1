"""ITU-R's Data Bank D1 of measured field strengths, in its published layout."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from skywave.formats.text import read_text
from skywave.schemas.errors import InputError

MISSING = 99
LONGEST_SHORT_PATH_KM = 20_015

_ANGLE = r"(\d+)\.(\d\d)([NSEW])"
_CIRCUIT = re.compile(
    rf"\s*(\d+) .* (\d+\.\d+)\s+{_ANGLE}\s*{_ANGLE}\s*{_ANGLE}\s*{_ANGLE}\s+(\d+)\s*"
)
_LAYOUTS = {
    1: "a number, two names, MHz, four coordinates such as 49.40N, and km",
    2: "a circuit's number, the year, the month and 24 values, in their fixed columns",
    3: "a year and 12 values of R12",
}


class Circuit(NamedTuple):
    frequency_mhz: float
    tx: tuple[float, float]
    rx: tuple[float, float]
    distance_km: int


class MeasuredMonth(NamedTuple):
    """Monthly median field strengths in dB(µV/m) for 1 kW e.i.r.p., by hour UTC from 0."""

    line: int
    circuit: Circuit
    year: int
    month: int
    r12: int
    by_hour: dict[int, int]


def read_d1(path: Path) -> list[MeasuredMonth]:
    circuits: dict[int, Circuit] = {}
    r12_by_year: dict[int, list[int]] = {}
    rows = []
    for table, number, line in _data_lines(path):
        try:
            if table == 1:
                circuits[int(line.split()[0])] = _circuit(line)
            elif table == 2:
                rows.append(
                    (number, int(line[:3]), 1900 + int(line[3:6]), *_month_and_values(line))
                )
            else:
                year, *monthly = map(int, line.split())
                r12_by_year[year] = monthly
        except ValueError:
            raise InputError(
                f"{path}, line {number}: a line of Table {table} has {_LAYOUTS[table]}. "
                "Restore the published layout."
            ) from None

    measured = []
    for number, circuit, year, month, values in rows:
        if circuit not in circuits:
            raise InputError(f"{path}, line {number}: Table 1 has no circuit {circuit}. Add it.")
        if len(r12_by_year.get(year, ())) != 12:
            raise InputError(
                f"{path}, line {number}: Table 3 lacks 12 values for {year}. Add them."
            )
        by_hour = {hour % 24: value for hour, value in enumerate(values, 1) if value != MISSING}
        if by_hour:
            r12 = r12_by_year[year][month - 1]
            measured.append(MeasuredMonth(number, circuits[circuit], year, month, r12, by_hour))
    if not measured:
        raise InputError(
            f"{path} has no measurements. Give Data Bank D1 as published, with its headings "
            "TABLE 1 (circuits), TABLE 2 (field strengths) and TABLE 3 (R12)."
        )
    return measured


def _data_lines(path: Path) -> Iterator[tuple[int, int, str]]:
    """Each line that begins with a number, after its table's number and its own."""
    table = 0
    for number, line in enumerate(read_text(path).split("\n"), 1):
        if heading := re.match(r"\s*TABLE\s+(\d)\b", line, re.IGNORECASE):
            table = int(heading[1])
        elif table in _LAYOUTS and line.lstrip()[:1].isdigit():
            yield table, number, line.rstrip()


def _circuit(line: str) -> Circuit:
    if not (found := _CIRCUIT.fullmatch(line)):
        raise ValueError
    _, frequency, *angles, distance = found.groups()
    tx_lat, tx_lon, rx_lat, rx_lon = (
        (int(whole) + int(minutes) / 60) * (-1 if side in "SW" else 1)
        for whole, minutes, side in zip(angles[::3], angles[1::3], angles[2::3], strict=True)
    )
    return Circuit(float(frequency), (tx_lat, tx_lon), (rx_lat, rx_lon), int(distance))


def _month_and_values(line: str) -> tuple[int, list[int]]:
    month = int(line[6:8])
    if not 1 <= month <= 12 or len(line) != 80:
        raise ValueError
    return month, [int(line[start : start + 3]) for start in range(8, 80, 3)]
