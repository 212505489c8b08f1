"""What must hold anywhere on the globe, on seeded random studies."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from helpers import small_study, tables_of, view_of

import skywave
from skywave.flows.direct import run_direct
from skywave.flows.planning import plan
from skywave.flows.run import Run
from skywave.formats.studies import load_study
from skywave.schemas.tables import OWNERS
from skywave.warehouse.store import Warehouse

KM_PER_DEGREE = 6371.009 * np.pi / 180
THRESHOLDS_KM = [1, 2000, 2500, 3000, 4000, 5000, 6000, 7000, 8000, 9000, 12_000, 16_000, 20_000]


def awkward_ends():
    places = [
        (90, 0),
        (-90, 0),
        (90, 135),
        (0, 0),
        (0, 180),
        (0, -180),
        (1e-9, 179.999999),
        (78.5, -68.2),
    ]
    yield from product(places, places)
    for lat, lon in [(0, 0), (52, -3), (-33, 151), (89.9, 10), (12, 180)]:
        yield (lat, lon), (lat, lon)
        yield (lat, lon), (-lat, lon - 180 if lon > 0 else lon + 180)
    for km, nudge in product(THRESHOLDS_KM, [-1e-6, 0, 1e-6]):
        yield (0, 0), (0, (km + nudge) / KM_PER_DEGREE)
        yield (90, 0), (90 - (km + nudge) / KM_PER_DEGREE, 0)


def random_ends(random, count):
    lats = np.degrees(np.arcsin(random.uniform(-1, 1, (count, 2))))
    lons = random.uniform(-180, 180, (count, 2))
    return [
        tuple(zip(*pair, strict=True)) for pair in zip(lats.tolist(), lons.tolist(), strict=True)
    ]


def circuits_between(ends, random):
    return [
        {
            "name": str(number),
            "from": tx,
            "to": rx,
            "long_path": long_path,
            "month": int(random.integers(1, 13)),
            "r12": float(random.choice([0, 300, 50, 100, random.integers(0, 301)])),
            "hours_utc": random.choice(24, 4, replace=False).tolist(),
            "frequencies_mhz": [2, round(random.uniform(2, 30), 2), 30],
        }
        for number, ((tx, rx), long_path) in enumerate(product(ends, [False, True]))
    ]


@pytest.mark.parametrize("method", ["sg3", "p533-14", "p533-9"])
def test_no_nan_or_infinity_anywhere(method):
    random = np.random.default_rng(533)
    circuits = circuits_between([*awkward_ends(), *random_ends(random, 600)], random)
    tables = tables_of({"name": "globe", "method": method, "circuits": circuits})

    for name, rows in tables.items():
        assert not np.isinf(rows.select_dtypes("floating")).any(axis=None), name
    assert len(tables["circuit_reliability"]) >= 4 * 2 * len(circuits)
    # A signal is missing only where every mode is left out and there is no long-path model.
    sources = pd.concat([tables["mode_signals"], tables["long_path_signals"]])["prediction_id"]
    distance = tables["signals"].merge(tables["path_hours"]).merge(tables["paths"])["distance_km"]
    expected = tables["signals"]["prediction_id"].isin(sources)
    differs = tables["signals"]["field_strength_dbuv_m"].notna() != expected
    assert (distance[differs] == 7000).all()
    assert tables["snr"]["snr_db"].notna().equals(tables["signals"]["receiver_power_dbw"].notna())


@pytest.mark.parametrize("method", ["sg3", "p533-9"])
def test_the_extremes_of_r12_hold_in_every_month_and_hour(method):
    grid = {"south": -90, "north": 90, "west": -180, "east": 150, "step_deg": 30}
    study = {
        "name": "extremes",
        "method": method,
        "months": "all",
        "r12": [0, 300],
        "frequencies_mhz": [2, 30],
        "areas": {"south": {"from": (-25, -45), "grid": grid}},
    }
    signals = tables_of(study, "signals")["signals"]
    assert len(signals) == 7 * 12 * 24 * 24 * 2
    assert np.isfinite(signals["field_strength_dbuv_m"].dropna()).all()


def test_coincident_and_antipodal_ends_head_north():
    ends = {"same": (10, 20), "opposite": (-10, -160)}
    study = small_study(
        circuits=[{"name": n, "from": (10, 20), "to": to} for n, to in ends.items()]
    )
    paths = tables_of(study, "paths")["paths"].sort_values("distance_km")
    assert paths["distance_km"].tolist() == pytest.approx([1, 180 * KM_PER_DEGREE])
    assert paths["tx_bearing_deg"].tolist() == [0, 0]


def test_more_power_never_lowers_bcr():
    random = np.random.default_rng(842)
    circuits = circuits_between(random_ends(random, 300), random)
    weaker = None
    for power_kw in [0.001, 0.999, 1, 1.001, 30, 2000]:
        rows = view_of({"name": "power", "power_kw": power_kw, "circuits": circuits})
        bcr = rows.sort_values("prediction_id")["bcr_pct"].to_numpy()
        if weaker is not None:
            assert (bcr >= weaker).all()
            assert (bcr > weaker).any()
        weaker = bcr


def test_results_do_not_depend_on_the_partitions(tmp_path):
    random = np.random.default_rng(1240)
    circuits = circuits_between(random_ends(random, 40), random)
    circuits.append({**circuits[0], "name": "shares a path", "tx_antenna": "HR 2/2/0.5"})
    study = load_study({"name": "cut", "circuits": circuits}).study
    results, counts = [], []
    for weight in (1_000_000, 500, 170):
        planned, folder = plan(study, weight), tmp_path / str(weight)
        run_direct(Run(planned, Warehouse.at(folder)))
        counts.append(len(planned.partitions))
        with skywave.open(folder) as catalog:
            views = [
                catalog.sql(f"from {view}")
                for view in ("predictions", "link_budgets", "receptions")
            ]
        named = [
            rows.drop(columns=["run_id", *rows.columns.intersection(OWNERS)]) for rows in views
        ]
        results.append([rows.sort_values(list(rows), ignore_index=True) for rows in named])

    assert counts[0] == 1 < counts[1] < counts[2]
    for other in results[1:]:
        for whole, cut in zip(results[0], other, strict=True):
            pd.testing.assert_frame_equal(whole, cut, check_exact=True)
