"""Writes the report's coastlines and borders from Natural Earth at 1:50m, as world-atlas has it.

npm pack world-atlas@2.0.2 && tar xzf world-atlas-2.0.2.tgz
python scripts/extract_outlines.py package

Each line of a result is an outline: longitude, latitude, longitude, … in twentieths of a degree.
"""

import json
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

PAGE = Path(__file__).resolve().parent.parent / "app/report/page"
STEPS_PER_DEGREE = 20


def shared_arcs(topology: dict[str, Any]) -> list[Any]:
    """Those that two countries have in common. A negative number is an arc walked backwards."""

    def numbers(nested: Any) -> set[int]:
        if isinstance(nested, int):
            return {max(nested, ~nested)}
        return {number for inner in nested for number in numbers(inner)}

    countries = topology["objects"]["countries"]["geometries"]
    uses = Counter(number for country in countries for number in numbers(country["arcs"]))
    return [arc for number, arc in enumerate(topology["arcs"]) if uses[number] > 1]


def outlines(topology: dict[str, Any], arcs: Iterable[Any]) -> Iterator[list[int]]:
    scale, origin = topology["transform"]["scale"], topology["transform"]["translate"]
    for arc in arcs:
        points = np.rint((np.cumsum(arc, axis=0) * scale + origin) * STEPS_PER_DEGREE).astype(int)
        lon = points[:, 0]
        # Land is cut open along the date line, and those edges are no coast.
        on_date_line = np.abs(lon) == 180 * STEPS_PER_DEGREE
        cut = (on_date_line[1:] & on_date_line[:-1]) | (abs(np.diff(lon)) > 180 * STEPS_PER_DEGREE)
        for piece in np.split(points, np.flatnonzero(cut) + 1):
            if len(piece) > 1:
                yield simplified(piece).ravel().tolist()


def simplified(points: NDArray[np.int_]) -> NDArray[np.int_]:
    """By Douglas and Peucker, to within a step. A ring keeps its far side, so no island is lost."""
    (east, north), offsets = points[-1] - points[0], points - points[0]
    length = np.hypot(east, north)
    aside = np.abs(offsets @ [north, -east]) / length if length else np.hypot(*offsets.T)
    if aside[far := aside.argmax()] <= (1 if length else 0):
        return points[[0, -1]]
    return np.concatenate([simplified(points[: far + 1])[:-1], simplified(points[far:])])


def write(name: str, every: Iterable[list[int]]) -> None:
    lines = (json.dumps(outline, separators=(",", ":")) for outline in every)
    (PAGE / name).write_text("[\n" + ",\n".join(lines) + "\n]\n", encoding="utf-8")


if __name__ == "__main__":
    land, countries = (
        json.loads(Path(sys.argv[1], f"{name}-50m.json").read_text(encoding="utf-8"))
        for name in ("land", "countries")
    )
    write("coastlines.json", outlines(land, land["arcs"]))
    write("borders.json", outlines(countries, shared_arcs(countries)))
