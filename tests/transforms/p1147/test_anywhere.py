"""What holds all over the globe, on seeded random areas."""

import numpy as np
import pandas as pd
import pytest
from helpers import tables_of, view_of
from lfmf_studies import circuit, lfmf_study, on_dipole_meridian

from skywave.flows.planning import plan
from skywave.formats.studies import load_study

EDGES = [(90, 0), (-90, 77), (0, 180), (0, -180), (78.5, -69), (-78.5, 111), (66.6, 179.99)]


def random_places(random, count):
    lats = np.degrees(np.arcsin(random.uniform(-1, 1, count)))
    return np.column_stack([lats, random.uniform(-180, 180, count)]).tolist()


@pytest.mark.parametrize(("seed", "method"), [(1, "p1147-0"), (2, "p1147-4")])
def test_every_value_is_finite_or_null_with_its_reason(seed, method):
    random = np.random.default_rng(seed)
    areas = [
        {
            "name": f"a{number}",
            "from": list(tx),
            "frequency_khz": (150, 1700, random.uniform(150, 1700))[number % 3],
            "height_wavelengths": (0.01, 1, random.uniform(0.01, 1))[(number + seed) % 3],
            "r12": (0, 300)[number % 2],
            "points": [*map(list, EDGES), *random_places(random, 40)],
        }
        for number, tx in enumerate([*EDGES, *random_places(random, 5)])
    ]
    study = lfmf_study(areas=areas, method=method, months=[3, 6, "2027-12"])
    rows = view_of(study, "lfmf_predictions")
    assert len(rows) == 12 * 47 * 3 * 24
    assert not np.isinf(rows.select_dtypes("floating")).any(axis=None)
    outside = ~rows["distance_km"].between(50, 12_000)
    polar = rows["cautions"].str.contains("no sunrise or sunset", na=False)
    assert outside.any() and polar.any() and not (outside | polar).all()
    assert rows["out_of_range"].notna().equals(outside)
    assert rows["reference_field_strength_dbuv_m"].isna().equals(outside)
    assert rows["field_strength_dbuv_m"].isna().equals(outside | polar)
    assert rows["lt_db"].dropna().between(0, 30).all()


def test_a_path_is_the_same_both_ways_and_scales_with_power():
    random = np.random.default_rng(3)
    starts = np.array(random_places(random, 60))
    ends = starts * [0.7, 1] + random.uniform(5, 25, starts.shape) * [1, 3]
    ends[:, 1] = (ends[:, 1] + 180) % 360 - 180
    pairs = list(zip(starts.tolist(), ends.tolist(), strict=True))
    there, back = (
        tables_of(lfmf_study(*(circuit(*pair[::way]) for pair in pairs), power_kw=kw))
        for way, kw in ((1, 1), (-1, 100))
    )
    np.testing.assert_allclose(
        there["lfmf_signals"]["field_strength_dbuv_m"] + 20,
        back["lfmf_signals"]["field_strength_dbuv_m"],
        atol=0.002,
    )


def test_the_cautions():
    cases = [(59, 500, 1000), (-61, 500, 1000), (0, 5100, 200), (0, 5100, 1000), (80, 500, 200)]
    study = lfmf_study(*(on_dipole_meridian(*case) for case in cases), months=3, hours_utc=0)
    rows = view_of(study, "lfmf_predictions").sort_values("circuit")
    high = "beyond 60° geomagnetic latitude"
    rough = f"{high}; sunrise or sunset beyond 65° latitude"
    cautions = (
        rows["cautions"].fillna("").str.replace("(; )?provisional in Region 2", "", regex=True)
    )
    assert list(cautions) == ["", rough, "LF beyond 5,000 km", "", rough]


def test_an_area_wholly_out_of_range():
    area = {"name": "a", "from": [0, 0], "frequency_khz": 999, "points": [[0, 0], [0, 180]]}
    rows = view_of(lfmf_study(areas=[area], hours_utc=0), "lfmf_predictions")
    assert set(rows["out_of_range"]) == {"shorter than 50 km", "longer than 12,000 km"}
    assert set(rows["lfmf_method"]) == {"p1147-0"}


def test_partitions_are_bounded_and_keep_what_belongs_together():
    grid = {"south": 0, "north": 19, "west": 0, "east": 19, "step_deg": 1}
    entry = {"from": [5, 5], "frequency_khz": 999}
    study = lfmf_study(
        areas=[{"name": "a", **entry, "grid": grid, "interferers": [{"from": [30, 30]}]}],
        separations=[{"name": "s", **entry, "level_dbuv_m": 30, "bearings_deg": [0, 90]}],
    )
    partitions = plan(load_study(study).study, 3600).partitions
    assert len(partitions) >= 9 and max(len(p["lfmf_circuits"]) for p in partitions) < 250

    def joined(name):
        return pd.concat(tables[name] for tables in partitions if name in tables)

    names = joined("lfmf_circuits").set_index("lfmf_circuit_id")["circuit"]
    pairs = joined("lfmf_interferers").map(names.get)
    assert len(pairs) == 400
    assert list(pairs["lfmf_circuit_id"] + "/30,30") == list(pairs["lfmf_interferer_id"])
    assert list(joined("lfmf_radial_points").value_counts("lfmf_radial_id")) == [149, 149]
