"""Writes the report's coastlines from Natural Earth's 1:50m land, as world-atlas 2.0.2 has it.

npm pack world-atlas@2.0.2 && tar xzf world-atlas-2.0.2.tgz
python scripts/extract_coastlines.py package/land-50m.json

Each line of the result is a coast: longitude, latitude, longitude, … in twentieths of a degree.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

TARGET = Path(__file__).resolve().parent.parent / "app/report/page/coastlines.json"
STEPS_PER_DEGREE = 20


def coasts(topology_file: Path) -> Iterator[list[int]]:
    topology = json.loads(topology_file.read_text(encoding="utf-8"))
    scale, origin = topology["transform"]["scale"], topology["transform"]["translate"]
    for arc in topology["arcs"]:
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


if __name__ == "__main__":
    lines = (json.dumps(coast, separators=(",", ":")) for coast in coasts(Path(sys.argv[1])))
    TARGET.write_text("[\n" + ",\n".join(lines) + "\n]\n", encoding="utf-8")
