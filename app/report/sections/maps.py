"""Coverage of HF and LF/MF areas. A layer is one quantity, and a frame one map of it."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from skywave.report.packing import columns, tenths
from skywave.report.sections.equipment import equipment
from skywave.report.source import Allowance, Section, Source

MOST_AREAS = 60
MOST_POINTS = 70_000
MOST_PREDICTIONS = 4_000_000
_FEWEST_IN_A_GRID = 4


class Band(NamedTuple):
    """Queries for the areas' points, the hours of the point `sample`, and each quantity."""

    view: str
    points: str
    hours: str
    layers: dict[str, str]


def _hf_layer(table: str, column: str, frequency: str, grade: str) -> str:
    return f"""
    select circuit_id, epoch_id, hour_utc, {frequency} as frequency, {grade} as grade,
        {column} as value
    from {table}
    join path_hours using (path_hour_id)
    {"join grades using (grade_id, circuit_id)" if grade == "grade" else ""}
    """


_WITH_INTERFERERS = """(
    select path_hour_id, circuit_id, grade_id, frequency_mhz, ocr_pct
    from overall_reliability
    join situations using (situation_id)
    where interferer_id is null
)"""

_HF = Band(
    "predictions",
    """
    select area, circuit_id, circuit, tx_station, tx_lat, tx_lon, rx_lat, rx_lon, required_snr_db,
        grade
    from circuits
    join path_ends using (path_id)
    join grades using (circuit_id)
    where role = 'wanted' and area is not null and main_grade
    order by area, rx_lat, rx_lon, circuit
    """,
    """
    select epoch_id, hour_utc, count(*) as predictions
    from circuit_reliability
    join sample using (circuit_id)
    join path_hours using (path_hour_id)
    group by all
    order by all
    """,
    {
        "bcr_pct": _hf_layer("circuit_reliability", "bcr_pct", "frequency_mhz", "grade"),
        "brr_pct": _hf_layer("reception_reliability", "brr_pct", "0", "grade"),
        "ocr_pct": _hf_layer(_WITH_INTERFERERS, "ocr_pct", "frequency_mhz", "grade"),
        "orr_pct": _hf_layer("overall_reception_reliability", "orr_pct", "0", "grade"),
        "snr_db": _hf_layer("snr", "snr_db", "frequency_mhz", "''"),
        "field_strength_dbuv_m": _hf_layer(
            "signals", "field_strength_dbuv_m", "frequency_mhz", "''"
        ),
    },
)

_LFMF = Band(
    "lfmf_predictions",
    """
    select area, lfmf_circuit_id as circuit_id, circuit, tx_station, tx_lat, tx_lon, rx_lat, rx_lon,
        power_kw
    from lfmf_circuits
    join lfmf_transmitters using (lfmf_circuit_id)
    where role = 'wanted' and area is not null
    order by area, rx_lat, rx_lon, circuit
    """,
    """
    select epoch_id, hour_utc, 1 as predictions
    from lfmf_predictions
    join sample on circuit_id = lfmf_circuit_id
    order by all
    """,
    {
        column: f"""
        select lfmf_circuit_id as circuit_id, epoch_id, hour_utc, frequency_khz as frequency,
            '' as grade, {column} as value
        from lfmf_predictions
        """
        for column in ("field_strength_dbuv_m", "field_strength10_dbuv_m")
    },
)

_SERVICES = """
select area, epoch_id, hour_utc, grade, service_area_pct, service_time_pct, bsr_pct,
    area_reliability_pct, overall_area_reliability_pct
from area_services
semi join shown using (area, epoch_id)
order by area, epoch_id, grade, hour_utc
"""


def maps(source: Source, allowance: Allowance) -> Section | None:
    found = [
        (band, points)
        for band in (_HF, _LFMF)
        if source.has(band.view)
        for _, points in source.rows(band.points).groupby("area", sort=False)
    ]
    if not found:
        return None
    if len(found) > (most := allowance.of(MOST_AREAS)):
        allowance.left_out.append(f"Of {len(found):,} areas, the first {most} are mapped.")
    found = found[:most]
    areas: dict[int, Section] = {}
    # The smallest go first, so that what they do not need is left for the largest.
    left = allowance.of(MOST_PREDICTIONS)
    for number in sorted(range(len(found)), key=lambda number: len(found[number][1])):
        share = left // (len(found) - len(areas))
        areas[number], used = _area(source, allowance, *found[number], share)
        left -= used
    shown = pd.DataFrame(
        [(area["area"], epoch) for area in areas.values() for epoch in area["epochs"]],
        columns=["area", "epoch_id"],
    )
    return {
        "areas": [areas[number] for number in sorted(areas)],
        "services": columns(source.rows(_SERVICES, shown=shown)),
    }


def _area(
    source: Source, allowance: Allowance, band: Band, points: pd.DataFrame, most: int
) -> tuple[Section, int]:
    """An area's maps, and the number of predictions in them."""
    name, sample = points["area"].iloc[0], points.head(1)
    hours = source.around(sample["circuit_id"]).rows(band.hours, sample=sample[["circuit_id"]])
    grid = _is_grid(points)
    most_points = min(allowance.of(MOST_POINTS), most // hours["predictions"].max())
    kept_points = _thinned(points, grid, max(1, most_points))
    kept_hours = _fewer_hours(hours, most // len(kept_points))
    for kept, every, things in (
        (kept_points, points, "points, evenly spread"),
        (kept_hours, hours, "hours over all months, earliest months first"),
    ):
        if len(kept) < len(every):
            allowance.left_out.append(
                f"The maps of {name} show {len(kept):,} of its {len(every):,} {things}. "
                f"`{band.view}` has them all."
            )
    source = source.around(kept_points["circuit_id"])
    layers = {c: _layer(source, q, kept_points, kept_hours) for c, q in band.layers.items()}
    area = {
        "area": name,
        "frequency_unit": "MHz" if band is _HF else "kHz",
        "sender": columns(sample.filter(regex="^tx_|^required_|^grade$")),
        "equipment": _equipment(source, band, sample),
        "grid": grid,
        "lat": kept_points["rx_lat"].tolist(),
        "lon": kept_points["rx_lon"].tolist(),
        "names": None if grid else kept_points["circuit"].tolist(),
        "epochs": kept_hours["epoch_id"].unique().tolist(),
        "layers": {column: layer for column, layer in layers.items() if layer},
    }
    return area, len(kept_points) * int(kept_hours["predictions"].sum())


def _equipment(source: Source, band: Band, sample: pd.DataFrame) -> str:
    if band is _LFMF:
        return f"{sample['power_kw'].iloc[0]:g} kW"
    [text] = equipment(source, sample["circuit_id"]).values()
    return text


def _is_grid(points: pd.DataFrame) -> bool:
    """Whether the points fill evenly spaced rows and columns, which may cross the date line."""
    lats, lons = np.unique(points["rx_lat"]), np.unique(points["rx_lon"])
    if min(len(lats), len(lons)) < 2 or len(points) <= _FEWEST_IN_A_GRID:
        return False
    lon_steps = np.sort(np.diff(lons, append=lons[0] + 360))
    # The widest step goes round the back of the Earth. A grid that goes all round has a seam.
    even_lons = min(np.ptp(lon_steps[:-1]), np.ptp(lon_steps[1:]))
    full = len(lats) * len(lons) == len(points.drop_duplicates(["rx_lat", "rx_lon"]))
    return bool(full and max(np.ptp(np.diff(lats)), even_lons) < 1e-6)


def _thinned(points: pd.DataFrame, grid: bool, most: int) -> pd.DataFrame:
    if not grid:
        return points.iloc[:: math.ceil(len(points) / most)]
    stride = math.ceil(math.sqrt(len(points) / most))
    lons = np.unique(points["rx_lon"])
    west = lons[np.argmax(np.diff(lons, prepend=lons[-1] - 360).round(6))]
    places = points[["rx_lat"]].assign(east=(points["rx_lon"] - west) % 360)
    ranks = places.rank(method="dense") - 1
    return points[(ranks["rx_lat"] % stride == 0) & (ranks["east"] % stride == 0)]


def _fewer_hours(hours: pd.DataFrame, most: int) -> pd.DataFrame:
    """As many whole epochs as fit, or else hours spread over the first."""
    totals = hours.groupby("epoch_id")["predictions"].sum().cumsum()
    if totals.iloc[0] <= most:
        return hours[hours["epoch_id"].isin(totals.index[totals <= most])]
    first: pd.DataFrame = hours[hours["epoch_id"] == totals.index[0]]
    return first.iloc[:: math.ceil(totals.iloc[0] / max(1, most))]


def _layer(source: Source, query: str, points: pd.DataFrame, hours: pd.DataFrame) -> Section | None:
    """Every point of an area has the same frames, so the first point's list them."""
    places = pd.DataFrame({"circuit_id": points["circuit_id"], "place": range(len(points))})
    frames = source.around(places["circuit_id"].head(1)).rows(
        f"""
        select epoch_id, hour_utc, frequency, grade
        from ({query})
        semi join sample using (circuit_id)
        semi join hours using (epoch_id, hour_utc)
        order by epoch_id, grade, hour_utc, frequency
        """,
        sample=places.head(1),
        hours=hours,
    )
    if frames.empty:
        return None
    cells = source.rows(
        f"""
        select (frame * {len(places)} + place)::integer as cell, value
        from ({query})
        join places using (circuit_id)
        join frames using (epoch_id, hour_utc, frequency, grade)
        """,
        places=places,
        frames=frames.reset_index(names="frame"),
    )
    values = np.full(len(frames) * len(places), np.nan, np.float32)
    values[cells["cell"]] = cells["value"]
    return {"frames": columns(frames), "values": tenths(values)}
