"""A run as geographic features: coverage contours, test points, circuits and stations."""

import math
import warnings
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from skywave.catalog.coverage.frames import Frame, Wish, frame_of
from skywave.catalog.coverage.grids import contours, is_grid
from skywave.catalog.coverage.quantities import HF, LFMF, Band
from skywave.catalog.coverage.tracks import track
from skywave.catalog.views.choosing import require_known
from skywave.catalog.views.one_run import OneRun
from skywave.schemas.errors import InputError, InputWarning
from skywave.schemas.glossary import GLOSSARY

_FIELD_BANDS = 6


class Feature(NamedTuple):
    """`coordinates` are as in GeoJSON. `shade` is a contour's place among its area's, 0 to 1."""

    geometry: Literal["Point", "MultiLineString", "MultiPolygon"]
    coordinates: list[Any]
    properties: dict[str, Any]
    shade: float | None = None


class Layer(NamedTuple):
    """The features of one area, or of the circuits, and a sentence on what they show."""

    name: str
    about: str
    features: list[Feature]


def layers_of(
    run: OneRun,
    wish: Wish,
    levels: Sequence[float] = (),
    area: str | None = None,
    circuit: str | None = None,
    widest_deg: int = 360,
) -> list[Layer]:
    """One that lacks what is asked for is left out with a warning, unless they all do."""
    if not all(map(math.isfinite, levels)) or any(a >= b for a, b in pairwise(levels)):
        raise InputError("--levels: give numbers that rise, such as 50,70,90.")
    layers, faults = [], []
    for name, band, ends in _groups(run, area, circuit):
        try:
            frame = frame_of(run, band, ends, wish)
        except InputError as fault:
            faults.append((name, fault))
            continue
        if ends["area"].isna().all():
            drawn = list(_circuits(band, ends, frame))
        elif is_grid(ends):
            drawn = list(_contours(band, ends, frame, levels, widest_deg))
        else:
            drawn = list(_points(band, ends, frame))
        layers.append(Layer(name, _about(band, frame), [*drawn, *_stations(run, band, ends)]))
    if not layers:
        raise faults[0][1]
    for name, reason in faults:
        warnings.warn(f"{name} is left out. {reason}", InputWarning, stacklevel=1)
    return layers


def _groups(
    run: OneRun, area: str | None, circuit: str | None
) -> list[tuple[str, Band, pd.DataFrame]]:
    every = [(band, run.rows(band.ends)) for band in (HF, LFMF) if run.has(band.view)]
    if area is not None:
        require_known("area", [area], {name for _, ends in every for name in ends["area"].dropna()})
    if circuit is not None:
        held = {name for _, ends in every for name in ends["circuit"][ends["area"].isna()]}
        require_known("circuit", [circuit], held)
    groups = []
    for band, ends in every:
        if area is not None or circuit is not None:
            ends = ends[(ends["area"] == area) | (ends["circuit"] == circuit)]
        groups += [(str(name), band, points) for name, points in ends.groupby("area")]
        if len(circuits := ends[ends["area"].isna()]):
            name = "HF circuits" if band is HF else "LF/MF circuits"
            groups.append((name, band, circuits.sort_values("circuit")))
    if not groups:
        raise InputError("The run has no areas or circuits of its own to map. Export its tables.")
    return groups


def _about(band: Band, frame: Frame) -> str:
    facts = frame.facts
    frequency = facts[f"frequency_{band.frequency_unit.lower()}"]
    parts = (
        band.quantities[frame.quantity].title,
        facts["month"],
        f"R12 {facts['r12']:g}",
        f"{facts['hour_utc']:02}:00 UTC",
        frequency and f"{frequency:g} {band.frequency_unit}",
        facts["grade"] not in (None, "default") and f"grade {facts['grade']}",
    )
    return ", ".join(part for part in parts if part)


def _described(frame: Frame) -> dict[str, Any]:
    return {
        "quantity": frame.quantity,
        "unit": GLOSSARY[frame.quantity].unit or None,
        **frame.facts,
    }


def _valued(band: Band, frame: Frame, value: float) -> dict[str, Any]:
    """`value` is always a number, since a GIS gives each field one type."""
    label, unit = band.quantities[frame.quantity].label, GLOSSARY[frame.quantity].unit
    if math.isnan(value):
        return {**_described(frame), "value": None, "label": "no value"}
    return {
        **_described(frame),
        "value": round(value, 6 if label else 2) if unit else None,
        "label": label(value) if label else f"{value:.1f} {unit}",
    }


def _contours(
    band: Band, points: pd.DataFrame, frame: Frame, levels: Sequence[float], widest_deg: int
) -> Iterator[Feature]:
    quantity, values = band.quantities[frame.quantity], frame.values.to_numpy(float)
    if quantity.label:
        if levels:
            raise InputError(
                f"--levels: {frame.quantity} has an area for each value. Leave it out."
            )
        kinds = np.unique(values[~np.isnan(values)]).tolist()
        bands = [
            contours(points, np.where(values == k, 1.0, 0.0), [0.5], widest_deg)[0] for k in kinds
        ]
        told = [_valued(band, frame, kind) for kind in kinds]
    else:
        levels = levels or quantity.levels or _usual_levels(points, frame)
        bands = contours(points, values.astype(np.float64), levels, widest_deg)
        told = [_bounds(frame, *pair) for pair in pairwise([*levels, math.inf])]
    for number, (polygons, properties) in enumerate(zip(bands, told, strict=True), 1):
        if polygons:
            rings = [[ring.round(8).tolist() for ring in polygon] for polygon in polygons]
            named = {"kind": "contour", "name": properties["label"], "area": points["area"].iloc[0]}
            yield Feature("MultiPolygon", rings, named | properties, number / len(bands))


def _usual_levels(points: pd.DataFrame, frame: Frame) -> list[float]:
    """Every 10 dB: about the required S/N, or down from the strongest field."""
    if frame.quantity == "snr_db":
        return [round(points["required_snr_db"].iloc[0], 1) + step for step in (-10, 0, 10, 20, 30)]
    top = math.floor(frame.values.max() / 10) if frame.values.notna().any() else 0
    return [10.0 * tens for tens in range(top - _FIELD_BANDS + 1, top + 1)]


def _bounds(frame: Frame, low: float, high: float) -> dict[str, Any]:
    unit, open_ended = GLOSSARY[frame.quantity].unit, math.isinf(high)
    return {
        **_described(frame),
        "at_least": float(low),
        "below": None if open_ended else float(high),
        "label": f"{low:g} {unit} or more" if open_ended else f"{low:g} to {high:g} {unit}",
    }


def _points(band: Band, points: pd.DataFrame, frame: Frame) -> Iterator[Feature]:
    for row, value in zip(points.to_dict("records"), frame.values, strict=True):
        name = row["circuit"].removeprefix(f"{row['area']}:")
        named = {"kind": "test point", "name": name, "area": row["area"]}
        yield Feature("Point", [row["rx_lon"], row["rx_lat"]], named | _valued(band, frame, value))


def _circuits(band: Band, circuits: pd.DataFrame, frame: Frame) -> Iterator[Feature]:
    for row, value in zip(circuits.to_dict("records"), frame.values, strict=True):
        pieces, km = track(*(row[k] for k in ("tx_lat", "tx_lon", "rx_lat", "rx_lon", "long_path")))
        named = {"kind": "circuit", "name": row["circuit"], "distance_km": round(km, 1)}
        lines = [piece.round(6).tolist() for piece in pieces]
        yield Feature("MultiLineString", lines, named | _valued(band, frame, value))


def _stations(run: OneRun, band: Band, ends: pd.DataFrame) -> Iterator[Feature]:
    """An area's transmitter, or the circuits' two ends, and then their interferers."""
    of_area = ends["area"].notna().any()
    ends = ends.head(1) if of_area else ends
    places = [
        ("transmitter" if of_area else "station", *place)
        for end in (["tx"] if of_area else ["tx", "rx"])
        for place in ends[[f"{end}_station", f"{end}_lat", f"{end}_lon"]].to_numpy().tolist()
    ]
    others = run.rows(band.interferers, chosen=ends[["circuit_id", "circuit"]])
    places += [("interferer", *row) for row in others[["interferer", "lat", "lon"]].to_numpy()]
    named = (
        (kind, name if isinstance(name, str) else f"{lat:g},{lon:g}", lat, lon)
        for kind, name, lat, lon in places
    )
    for kind, name, lat, lon in dict.fromkeys(named):
        yield Feature("Point", [lon, lat], {"kind": kind, "name": name})
