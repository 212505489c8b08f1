"""Co-channel ratios and separations."""

import math

import pandas as pd
from helpers import view_of
from lfmf_studies import KM_PER_DEGREE, circuit, lfmf_study, on_dipole_meridian
from pytest import approx


def test_the_ratio_to_each_interferer_and_to_all():
    # The interferers stand at the wanted transmitter, so only the powers differ.
    others = [
        {"from": {"name": name, "lat": 0, "lon": 0}, "power_kw": kw}
        for name, kw in (("a", 10), ("b", 1))
    ]
    study = lfmf_study(circuit((0, 0), (10, 0), power_kw=100, interferers=others))
    rows = view_of(study, "lfmf_interference").sort_values("interfering_circuit")
    assert list(rows["interfering_circuit"]) == ["c0000/a", "c0000/b"]
    assert list(rows["wanted_to_interferer_db"]) == approx([10, 20], abs=1e-4)
    assert list(rows["wanted_to_interferer10_db"]) == approx([4, 14], abs=1e-4)
    total = 10 * math.log10(100 / 11)
    assert list(rows["wanted_to_interference_db"]) == approx([total] * 2, abs=1e-4)
    assert list(rows["wanted_to_interference10_db"]) == approx([total - 6] * 2, abs=1e-4)


def test_an_interferer_out_of_range_leaves_the_sum_unknown():
    area = {
        "name": "a",
        "from": [0, 0],
        "frequency_khz": 200,
        "points": {"beside": [20, 0], "clear": [10, 0]},
        "interferers": [{"from": [20, 0]}, {"from": [-10, 0]}],
    }
    rows = view_of(lfmf_study(areas=[area]), "lfmf_interference").set_index("interfering_circuit")
    assert rows["out_of_range"].dropna().to_dict() == {"a:beside/20,0": "shorter than 50 km"}
    assert rows["wanted_to_interferer_db"].isna().sum() == 1
    assert set(rows["circuit"][rows["wanted_to_interference_db"].isna()]) == {"a:beside"}


def separations(level, **keys):
    lat = on_dipole_meridian(0, 2000)["from"][0]
    entry = {"name": "s", "from": [lat, -69], "frequency_khz": 200, "level_dbuv_m": level, **keys}
    study = lfmf_study(separations=[{"bearings_deg": 0, **entry}], method="p1147-4", hours_utc=0)
    return view_of(study, "lfmf_separations").set_index("time_pct"), lat


def test_the_separation_is_where_the_field_equals_the_level():
    # 110.2 − 20 log p − 2π √(p/1000), for 2,000 km about the geomagnetic equator.
    rows, _ = separations(35.228, gv_db=0)
    assert rows["separation_km"][50] == approx(2000, abs=1)
    rows, _ = separations(35.228 + 6.5, gv_db=0)
    assert rows["separation_km"][10] == approx(2000, abs=1)


def test_the_separation_is_the_outer_crossing():
    rows, lat = separations(50)
    circuits = [
        circuit((lat, -69), (lat + km / KM_PER_DEGREE, -69), 200)
        for km in (50, 250, rows["separation_km"][50])
    ]
    fields = view_of(lfmf_study(*circuits, method="p1147-4", hours_utc=0), "lfmf_predictions")
    near, peak, there = fields.sort_values("circuit")["reference_field_strength_dbuv_m"]
    assert near < 50 < peak and rows["separation_km"][50] > 250
    assert there == approx(50, abs=0.02)


def test_where_there_is_no_separation_the_row_says_why():
    for level, reason in ((120, "below the level at every"), (-90, "above the level at the")):
        rows, _ = separations(level)
        assert pd.isna(rows["separation_km"]).all()
        assert rows["no_separation_because"].str.startswith(reason).all()


def test_each_circuit_says_why_it_is_predicted():
    wanted = circuit((0, 0), (10, 0), interferers=[{"name": "rival", "from": [20, 0]}])
    radial = {"name": "s", "from": [0, 0], "frequency_khz": 999, "level_dbuv_m": 30}
    study = lfmf_study(wanted, separations=[radial | {"bearings_deg": 0}], hours_utc=0)
    roles = view_of(study, "lfmf_predictions").set_index("circuit")["role"]
    assert (roles.pop("c0000"), roles.pop("c0000/rival")) == ("wanted", "interfering")
    assert set(roles) == {"radial"}
