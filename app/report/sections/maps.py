"""Coverage of HF and LF/MF areas. A layer is one quantity, and a frame one map of it."""

import math

import numpy as np
import pandas as pd

from skywave.catalog.coverage.grids import is_grid
from skywave.catalog.coverage.quantities import HF, LFMF, Band, Quantity
from skywave.report.packing import columns, tenths
from skywave.report.sections.equipment import equipment
from skywave.report.source import Allowance, Section, Source

MOST_AREAS = 60
MOST_POINTS = 70_000
MOST_PREDICTIONS = 4_000_000

# The hours of the point `sample`, and how many predictions each holds.
_HOURS = {
    HF.view: """
    select epoch_id, hour_utc, count(*) as predictions
    from circuit_reliability
    join sample using (circuit_id)
    join path_hours using (path_hour_id)
    group by all
    order by all
    """,
    LFMF.view: """
    select epoch_id, hour_utc, 1 as predictions
    from lfmf_predictions
    join sample on circuit_id = lfmf_circuit_id
    order by all
    """,
}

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
        for band in (HF, LFMF)
        if source.has(band.view)
        for _, points in source.rows(band.ends).groupby("area", sort=False)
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
    hours = source.around(sample["circuit_id"]).rows(
        _HOURS[band.view], sample=sample[["circuit_id"]]
    )
    grid = is_grid(points)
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
    layers = {c: _layer(source, q, kept_points, kept_hours) for c, q in band.quantities.items()}
    interferers = source.rows(band.interferers, chosen=kept_points[["circuit_id", "circuit"]][:1])
    area = {
        "area": name,
        "frequency_unit": band.frequency_unit,
        "sender": columns(sample.filter(regex="^tx_|^required_|^grade$")),
        "equipment": _equipment(source, band, sample),
        "interferers": columns(interferers[["interferer", "lat", "lon"]]),
        "grid": grid,
        "lat": kept_points["rx_lat"].tolist(),
        "lon": kept_points["rx_lon"].tolist(),
        "names": None if grid else kept_points["circuit"].tolist(),
        "epochs": kept_hours["epoch_id"].unique().tolist(),
        "layers": {column: layer for column, layer in layers.items() if layer},
    }
    return area, len(kept_points) * int(kept_hours["predictions"].sum())


def _equipment(source: Source, band: Band, sample: pd.DataFrame) -> str:
    if band is LFMF:
        return f"{sample['power_kw'].iloc[0]:g} kW"
    [text] = equipment(source, sample["circuit_id"]).values()
    return text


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


def _layer(
    source: Source, quantity: Quantity, points: pd.DataFrame, hours: pd.DataFrame
) -> Section | None:
    """Every point of an area has the same frames, so the first point's list them."""
    query = quantity.query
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
        select (frame * {len(places)} + place)::integer as cell, value::float as value
        from ({query})
        join places using (circuit_id)
        join frames using (epoch_id, hour_utc, frequency, grade)
        """,
        places=places,
        frames=frames.reset_index(names="frame"),
    )
    values = np.full(len(frames) * len(places), np.nan, np.float32)
    values[cells["cell"]] = cells["value"]
    labels = None
    if quantity.label:  # A value is then the number of its label.
        kinds = np.sort(cells["value"].dropna().unique())
        labels = [quantity.label(kind) for kind in kinds]
        values = np.where(np.isnan(values), np.nan, np.searchsorted(kinds, values)).astype("f4")
    return {
        "title": quantity.title,
        "short": quantity.short,
        "labels": labels,
        "frames": columns(frames),
        "values": tenths(values),
    }
