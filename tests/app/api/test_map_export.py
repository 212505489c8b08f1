"""GeoJSON and KML, read back by GDAL and judged by GEOS."""

import json

import numpy as np
import pandas as pd
import pyogrio
import pytest
import shapely
from helpers import STATIONS

import skywave
from skywave.catalog.coverage.grids import contours
from skywave.catalog.coverage.tracks import track

HOSTILE = "</name><b>&\x01é"
GRIDS = {
    "pacific": {"south": -40, "north": 10, "west": 155, "east": -145, "step_deg": 10},
    "globe": {"south": -90, "north": 90, "west": 10, "east": -20, "step_deg": 30},
}


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    folder = tmp_path_factory.mktemp("maps") / "warehouse"
    jammed = {"required_sir_db": 10, "interferers": [{"from": "sydney"}]}
    study = {
        "name": HOSTILE,
        "months": ["2027-01", "2027-07"],
        "r12": 70,
        "hours_utc": [0, 12],
        "frequencies_mhz": [6, 12, 25],
        "power_kw": 10,
        "stations": {**STATIONS, HOSTILE: {"lat": -18, "lon": 178}},
        "circuits": [{"name": "across", "from": "vancouver", "to": "sydney"}],
        "areas": {
            **{name: {"from": HOSTILE, "grid": grid} for name, grid in GRIDS.items()},
            "towns": {"from": HOSTILE, "points": {"apia": "14S 172W"}, **jammed},
        },
        "lfmf": {
            "areas": [
                {"name": "night", "from": HOSTILE, "frequency_khz": 693, "grid": GRIDS["pacific"]}
            ]
        },
    }
    skywave.run(study, warehouse=folder, direct=True)
    return folder


def read(file, layer=0):
    meta, _, shapes, fields = pyogrio.raw.read(file, layer=layer)
    return pd.DataFrame(dict(zip(meta["fields"], fields, strict=True))).assign(
        shape=shapely.from_wkb(shapes)
    )


def predicted(warehouse, where, view="predictions"):
    with skywave.open(warehouse) as catalog:
        return catalog.sql(f"from {view} where {where}")


def holders(shapes, lon, lat):
    return list(np.flatnonzero(shapely.covers(list(shapes), shapely.Point(lon, lat))))


@pytest.mark.parametrize("area", GRIDS)
@pytest.mark.parametrize("suffix", ["geojson", "kml"])
def test_each_grid_point_lies_in_its_own_contour_and_no_other(warehouse, tmp_path, area, suffix):
    levels, file = [-20, 10, 25, 40], tmp_path / f"snr.{suffix}"
    wish = {"quantity": "snr_db", "month": "July", "hour_utc": 12, "frequency_mhz": 12}
    skywave.export(file, warehouse=warehouse, area=area, levels=levels, **wish)
    shapes = [shape for shape in read(file)["shape"] if shape.geom_type == "MultiPolygon"]
    points = predicted(warehouse, f"(area, month, hour_utc, frequency_mhz) = ('{area}', 7, 12, 12)")
    bands = np.searchsorted(levels, points["snr_db"].fillna(-np.inf), side="right") - 1
    drawn = list(range(max(0, bands.min()), bands.max() + 1))
    assert len(shapes) == len(drawn) > 2
    for point, band in zip(points.itertuples(), bands, strict=True):
        found = [drawn[at] for at in holders(shapes, point.rx_lon, point.rx_lat)]
        assert found == [band][: band + 1]
    pieces = shapely.get_parts(shapes)
    assert shapely.is_valid(pieces if suffix == "kml" else shapes).all()
    assert shapely.is_ccw(shapely.get_exterior_ring(pieces)).all()
    west, _, east, _ = shapely.bounds(pieces).T
    assert (west.min(), east.max()) == (-180, 180)
    assert suffix != "kml" or (east - west).max() <= 90


@pytest.mark.parametrize(
    ("lats", "lons", "square_degrees"),
    [
        (range(-90, 91, 15), range(-180, 181, 20), 360 * 180),
        (range(-90, 91, 15), range(-180, 180, 20), 360 * 180),
        (range(60, 91, 10), range(2, 360, 7), 360 * 30),
        (range(-90, -59, 10), range(175, 200, 8), 24 * 30),
        (range(0, 11, 5), range(160, 181, 10), 20 * 10),
        (range(0, 11, 5), range(-180, -159, 10), 20 * 10),
    ],
)
def test_contours_fill_a_grid_over_the_date_line_and_the_poles(lats, lons, square_degrees):
    places = [(lat, lon - 360 * (lon > 180)) for lat in lats for lon in lons]
    points = pd.DataFrame(places, columns=["rx_lat", "rx_lon"])
    meridians = points.assign(rx_lon=points["rx_lon"] % 360).groupby(["rx_lat", "rx_lon"]).ngroup()
    # Whole numbers, so that many lie exactly on a level.
    values = np.random.default_rng(1).integers(0, 6, len(points)).astype(float)[meridians]
    for gaps in (False, True):
        values = np.where(gaps & (values == 3), np.nan, values)
        shapes = [
            shapely.MultiPolygon([(rings[0], rings[1:]) for rings in polygons])
            for polygons in contours(points, values, [0, 2, 4])
        ]
        assert shapely.is_valid(shapes).all()
        assert gaps or shapely.area(shapes).sum() == pytest.approx(square_degrees)
        for (lat, lon), value in zip(places, values, strict=True):
            assert holders(shapes, lon, lat) == ([] if np.isnan(value) else [value // 2])


@pytest.mark.parametrize(
    ("ends", "pieces", "km"),
    [
        ((0, 170, 0, -170, False), 2, 2224),
        ((0, 10, 0, 30, True), 2, 37806),
        ((80, 0, 80, 179.9, False), 1, 2224),
        ((-80, 100, -80, -100, False), 2, 2190),
        ((0, 180, 0, 170, False), 1, 1112),
    ],
)
def test_a_circuit_follows_its_great_circle_and_is_cut_at_the_date_line(ends, pieces, km):
    lines, length_km = track(*ends)
    assert (len(lines), round(length_km)) == (pieces, km)
    assert max(np.abs(np.diff(line[:, 0])).max() for line in lines) <= 2
    lon, lat = np.radians(np.vstack(lines)).T
    assert np.abs(lon).max() <= np.pi + 1e-9
    corners = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    assert np.abs(corners @ np.cross(corners[0], corners[-1])).max() < 1e-4
    walked_km = 6371 * np.linalg.norm(np.diff(corners, axis=0), axis=1).sum()
    assert walked_km == pytest.approx(km, rel=1e-3)


def test_with_no_options_it_maps_everything_and_says_what_it_chose(cli, warehouse, tmp_path):
    result = cli("export", file := tmp_path / "all.geojson", "--warehouse", warehouse)
    # At 178°E it is noon at 00:00 UTC, and midnight at 12:00.
    told = " ".join(result.stdout.split())
    assert "globe: Reliability on the best frequency, 2027-01, R12 70, 00:00 UTC" in told
    assert "night: Median field strength, 2027-01, R12 70, 12:00 UTC, 693 kHz" in told
    features = read(file)
    assert set(features["kind"]) == {
        "contour", "test point", "circuit", "station", "transmitter", "interferer",
    }  # fmt: skip
    assert set(features.query("kind == 'transmitter'")["name"]) == {HOSTILE}
    [jammer] = features.query("kind == 'interferer'")["shape"]
    assert (jammer.x, jammer.y) == (151.2, -33.9)
    apia = predicted(warehouse, "(area, month, hour_utc) = ('towns', 1, 0)")
    [value] = features.query("name == 'apia'")["value"]
    assert value == pytest.approx(apia.query("frequency_mhz <= hpf_mhz")["bcr_pct"].max(), abs=0.01)


def test_the_best_frequency_has_an_area_for_each_and_is_never_above_the_hpf(warehouse, tmp_path):
    wish = {"area": "pacific", "quantity": "best_frequency_mhz", "hour_utc": 12}
    skywave.export(file := tmp_path / "best.geojson", warehouse=warehouse, **wish)
    areas = read(file).query("kind == 'contour'")
    rows = predicted(warehouse, "(area, month, hour_utc) = ('pacific', 1, 12)")
    assert (rows["frequency_mhz"] > rows["hpf_mhz"]).any()
    usable = rows.query("frequency_mhz <= hpf_mhz and bcr_pct > 0")
    best = usable.sort_values(["bcr_pct", "snr_db"]).groupby("circuit").last()
    assert best["frequency_mhz"].nunique() > 1
    for point in best.itertuples():
        [at] = holders(areas["shape"], point.rx_lon, point.rx_lat)
        assert areas["value"].iloc[at] == point.frequency_mhz


def test_an_area_that_lacks_what_is_asked_is_left_out_with_a_warning(warehouse, tmp_path):
    with pytest.warns(skywave.InputWarning, match="night is left out"):
        skywave.export(file := tmp_path / "hf.geojson", warehouse=warehouse, frequency_mhz=6)
    facts = [feature["properties"] for feature in json.loads(file.read_bytes())["features"]]
    assert {(f["quantity"], f["frequency_mhz"]) for f in facts if "unit" in f} == {("bcr_pct", 6)}


@pytest.mark.parametrize(
    ("name", "options", "cure"),
    [
        ("a.geojson", "--hour 5", "Use one of: 0, 12"),
        ("a.geojson", "--frequency 7 --area globe", "Use one of: 6, 12, 25"),
        ("a.geojson", "--quantity snr", "snr_db"),
        ("a.geojson", "--area pacfic", "Did you mean 'pacific'"),
        ("a.geojson", "--month March", "2027-01, 2027-07"),
        ("a.geojson", "--levels 90,50", "numbers that rise"),
        ("a.geojson", "--levels high", "such as 50,70,90"),
        ("a.kml", "--quantity brr_pct --frequency 6", "Leave the frequency out"),
        ("a.kml", "--table snr", "Leave out --table"),
        ("a.xlsx", "--hour 0", "End the name in .geojson or .kml"),
    ],
)
def test_bad_options_are_refused_and_leave_nothing(cli, warehouse, tmp_path, name, options, cure):
    result = cli("export", tmp_path / name, *options.split(), "--warehouse", warehouse)
    assert result.returncode == 2
    assert cure in " ".join(result.stderr.split())
    assert not list(tmp_path.iterdir())
