"""Each term of P.1147's equation (1), against figures worked from the text."""

import math

import numpy as np
import pytest
from helpers import macro, tables_of, view_of
from lfmf_studies import circuit, lfmf_study, on_dipole_meridian, table_of
from pytest import approx

from skywave.transforms.p1147 import igrf

DISTANCES_KM = (100, 500, 1000, 2000, 3000)
E0 = {
    "p1147-0": {
        0: (58.89, 50.25, 43.16, 34.09, 27.39),
        45: (56.65, 46.84, 37.96, 25.22, 14.84),
        60: (54.57, 42.27, 29.61, 9.06, -9.19),
    },
    "p1147-4": {
        0: (57.04, 47.77, 40.48, 32.03, 26.54),
        45: (54.70, 44.13, 35.49, 25.01, 17.96),
        60: (50.02, 36.87, 25.49, 10.97, 0.79),
    },
}


def references(*circuits, **section):
    return table_of("lfmf_references", *circuits, **section)


@pytest.mark.parametrize("method", E0)
def test_the_table_of_e0(method):
    circuits = [on_dipole_meridian(phi, km) for phi in E0[method] for km in DISTANCES_KM]
    rows = references(*circuits, method=method, layer="E", r12=0)
    expected = [value for row in E0[method].values() for value in row]
    assert list(rows["e0_300v_dbuv_m"] + rows["lp_db"]) == approx(expected, abs=0.02)


def test_which_law_and_constant_each_band_has():
    circuits = [on_dipole_meridian(0, 2000, khz) for khz in (300, 301, 1600, 1601)]
    first, later = (references(*circuits, method=method) for method in E0)
    assert list(first["constant_db"]) == approx([106.6, 106.6, 106.6, 107])
    assert list(later["constant_db"]) == approx([110.2, 107, 107, 107])
    root_law = 2 * math.pi * math.sqrt(2.009975)
    assert [first["la_db"][3], *later["la_db"]] == approx([root_law] * 5)
    assert first["lp_db"][0] == 0 < abs(first["lp_db"][1])


def test_a_long_path_is_taken_in_two_halves():
    # 4,000 km about Φ = 55°: the halves' middles are at 46.007° and 63.993°, held at 60° for k.
    [row] = references(on_dipole_meridian(55, 4000), r12=100).itertuples()
    tangents = [math.tan(math.radians(phi + 3)) ** 2 for phi in (46.0068, 60)]
    k = 3.2 + 0.19 * 1000**0.4 * sum(tangents) / 2
    assert row.la_db == approx(k * 4.004997, abs=0.005)
    assert row.lr_db == approx((1.0068 / 3 + 18.9932 / 3) * 4.004997 / 2, abs=0.005)
    assert row.constant_db == approx(106.6 - 2 * math.sin(math.radians(55)))


def test_southern_latitudes_count_as_negative():
    [row] = references(on_dipole_meridian(-51, 1000), r12=100).itertuples()
    assert row.loss_coefficient == approx(3.2 + 3.01130 * 1.23346, abs=0.001)  # tan²(−48°)
    assert row.lr_db == approx(2 * 1.019804, abs=0.001)
    assert row.excess10_db == approx(8.2, abs=0.001)


def test_solar_loss_and_the_rule_for_europe():
    baltic, sicily = circuit((55, 15), (60, 15)), circuit((37, 14), (42, 14))
    low = {**baltic, "frequency_khz": 200}
    p = math.hypot(555.975, 200) / 1000
    assert list(references(baltic, sicily, low)["lr_db"]) == approx([0.7 * p, 0, 0], abs=0.001)
    elsewhere = 0.7 * p * (56.878 - 45) / 3  # Φ at 57.5° N, 15° E
    assert references(baltic, europe=False)["lr_db"][0] == approx(elsewhere, abs=0.01)
    for east, expected in ((16, 0.7 * p), (14, elsewhere)):
        outline = [[50, 0], [65, 0], [65, east], [50, east]]
        assert references(baltic, europe=outline)["lr_db"][0] == approx(expected, abs=0.01)


def test_which_places_are_in_europe():
    inside = [(64, -20), (38.7, -9), (55.8, 37.6), (35.3, 25), (70, 25), (56, 3)]
    outside = [(36.7, 3), (39.9, 32.9), (55, 73), (64, -51), (45, -30), (30, 31)]
    circuits = [circuit((lat - 1, lon), (lat + 1, lon)) for lat, lon in inside + outside]
    assert list(table_of("lfmf_sections", *circuits)["in_europe"]) == [True] * 6 + [False] * 6


def test_the_values_exceeded_10_and_1_percent_of_the_time():
    circuits = [
        *(on_dipole_meridian(phi, 900) for phi in (10, 50, 70)),
        circuit((0, 0), (9, 0), 200),
    ]
    rows = references(*circuits, method="p1147-4")
    assert list(rows["excess10_db"]) == approx([6, 8, 10, 6.5])
    assert list(rows["excess1_db"]) == approx([11, 13, 15, math.nan], nan_ok=True)
    assert references(*circuits)["excess1_db"].isna().all()


def test_the_stand_in_for_gv():
    circuits = [on_dipole_meridian(0, km) for km in (100, 300, 1000, 2000)]
    rows = table_of("lfmf_cymomotive_forces", *circuits, layer="E")
    assert list(rows["gv_db"]) == approx([-8.1, -1.7, 0.2, 0.4], abs=0.05)
    # Along the ground a short mast is the reference, and a half wave has 2.41/1.5 of its gain.
    # At 50 km the F layer's ray leaves at 83°, deep in a half wave's null.
    masts = [(3000, 0.01, "E"), (3000, 0.5, "E"), (50.1, 0.5, "F")]
    circuits = [
        on_dipole_meridian(0, km)
        | {"name": f"mast{n}", "height_wavelengths": height, "layer": layer}
        for n, (km, height, layer) in enumerate(masts)
    ]
    gains = table_of("lfmf_cymomotive_forces", *circuits)["gv_db"]
    assert list(gains) == approx([0, 2.06, -20], abs=0.01)


def test_the_cymomotive_force_takes_what_the_user_gives():
    curves = {"gv_db": {0: -10, 2000: 2}, "gh_db": {90: -8, 270: 4, 330: 0}}
    study = lfmf_study(
        on_dipole_meridian(0, 1000, power="100 kW", gv_db=1.5, gh_db=-3),
        on_dipole_meridian(0, 1000, **curves),
    )
    forces = tables_of(study)["lfmf_cymomotive_forces"]
    assert list(forces["cymomotive_force_db"]) == approx([18.5, -4 - 2], abs=1e-4)
    assert view_of(study, "lfmf_predictions")["stand_ins"].isna().all()


def test_a_given_curve_is_read_at_the_elevation_of_an_f_hop():
    # 300 km by the F layer leaves at 54.58°, as 139.5 km by the E layer does.
    gv_db = {0: -10, 1000: 0}
    circuits = [on_dipole_meridian(45, 300, gv_db=gv_db, layer=layer) for layer in "EF"]
    forces = table_of("lfmf_cymomotive_forces", *circuits)
    assert list(forces["gv_db"]) == approx([-7, -8.605], abs=0.01)


def test_the_f_layer_takes_over_on_short_paths_at_high_frequencies():
    cases = ((200, 1500, "auto"), (200, 200, "auto"), (1500, 1500, "auto"), (200, 1500, "E"))
    circuits = [on_dipole_meridian(45, km, khz, layer=layer) for km, khz, layer in cases]
    rays = table_of("lfmf_rays", *circuits, on_dipole_meridian(45, 200, 200, layer="F"))
    assert list(rays["reflecting_layer"]) == ["F", "E", "E", "E", "F"]
    assert list(rays["slant_distance_km"][:2]) == approx([483.32, 282.84], abs=0.01)
    assert list(rays["elevation_deg"][:2]) == approx([64.72, 44.33], abs=0.02)
    # foE⁴ = 0.004 (1 + 0.021 × 119.02)² at night, and i = 44.77°.
    assert rays["penetration_khz"][0] == approx(470.5 / 0.7099, abs=1)


def test_sea_gain_at_both_ends():
    coasts = {
        "tx_sea": {"s1_km": 10, "s2_km": 50},
        "rx_sea": {"s1_km": 20, "s2_km": 40, "land_share": 1},
    }
    inland = {"s1_km": 400, "s2_km": 900}
    study = lfmf_study(
        on_dipole_meridian(0, 7000, **coasts),
        on_dipole_meridian(0, 5500, 200, tx_sea={"s1_km": 28, "s2_km": 1000}, rx_sea=inland),
        on_dipole_meridian(0, 900, rx_sea={"s1_km": 5, "s2_km": 500, "g0_db": 7}),
        on_dipole_meridian(0, 900, rx_sea={"s1_km": 0, "s2_km": 0, "g0_db": 0}),
    )
    tables = tables_of(study)
    gains = tables["lfmf_sea_gains"]
    assert list(gains["r1_km"][:3]) == approx([71.429, 71.429, 280.167], abs=0.001)
    assert list(gains["c1_db"][:2]) == approx([1.4, 2.8])
    assert list(gains["c2_db"][:3]) == approx([2, 5.2, 0])
    expected = [6.6 + 2, 4.1 - 0.40976, 7 - 1, 0]
    assert list(tables["lfmf_references"]["sea_gain_db"]) == approx(expected, abs=0.001)
    assert list(tables["lfmf_cautions"]["stand_ins"]) == ["GV (Fig. 1)"] * 4
    assert tables["lfmf_cautions"]["cautions"][0] == "c2 is tentative; provisional in Region 2"


def test_the_stand_in_for_g0():
    def one_plus_rv(permittivity, conductivity, angle):
        n2 = complex(permittivity, -60 * 299.79 * conductivity)
        root = (n2 - math.cos(angle) ** 2) ** 0.5
        return abs(1 + (n2 * math.sin(angle) - root) / (n2 * math.sin(angle) + root))

    coast = {"s1_km": 0, "s2_km": 3000}
    tables = tables_of(
        lfmf_study(*(on_dipole_meridian(0, km, tx_sea=coast) for km in (1000, 3000)))
    )
    angle = math.radians(tables["lfmf_rays"]["elevation_deg"][0])
    expected = 20 * math.log10(one_plus_rv(70, 5, angle) / one_plus_rv(15, 0.01, angle))
    assert list(tables["lfmf_sea_gains"]["g0_db"]) == approx([expected, 10], abs=0.01)
    assert set(tables["lfmf_cautions"]["stand_ins"]) == {"GV (Fig. 1); G0 (Fig. 2)"}


def test_polarisation_loss():
    dip, theta = np.array([0, -20, 45, 45.1, -60]), np.array([0, 30, 0, 0, 0.0])
    assert list(macro("polarisation_loss", dip, theta)) == approx(
        [28, 2.925, 1.965, 0, 0], abs=0.001
    )
    bearing, declination = np.array([90, 280, 10, 120.0]), np.array([0, 10, 10, -10.0])
    assert list(np.abs(macro("from_magnetic_east", bearing, declination))) == approx([0, 0, 90, 40])


def test_the_loss_is_large_only_along_the_dip_equator():
    # Over southern India the dip equator runs nearly east and west, at about 8° N.
    along, across = circuit((8, 72), (8, 82)), circuit((3, 77), (13, 77))
    rows = references(along, across, circuit((50, 0), (50, 10)))
    assert rows["lp_db"][0] > 40 and abs(rows["lp_db"][1]) < 0.3 and rows["lp_db"][2] == 0


def test_the_magnetic_field_at_known_places():
    # London, the north dip pole of 2025, and a place between it and the geographic pole.
    lat, lon = np.array([51.5, 85.8, 88.5]), np.array([-0.1, 139, 139])
    dip, declination = igrf.dip_and_declination(lat, lon, np.full(3, 2025.0))
    assert list(dip[:2]) == approx([66.5, 90], abs=0.2)
    assert declination[0] == approx(0.9, abs=0.3) and abs(declination[2]) > 150


def test_the_field_has_a_stated_epoch_and_holds_beyond_the_model(capsys):
    months = ["July", "2010-01", "2150-01", "2160-01"]
    tables = tables_of(lfmf_study(circuit((8, 72), (8, 82), months=months)))
    at_tx, last = tables["lfmf_polarisation"][::2], igrf.years_covered()[1]
    assert list(at_tx["field_epoch"]) == approx([2025 + 6.5 / 12, 2010 + 0.5 / 12, last, last])
    assert at_tx["ground_dip_deg"].nunique() == 3
    assert list(tables["lfmf_cautions"]["cautions"].fillna("")) == [
        "",
        "",
        *["month beyond IGRF"] * 2,
    ]
    assert capsys.readouterr().out == ""


def test_midday():
    tables = tables_of(lfmf_study(*(on_dipole_meridian(45, 900, khz) for khz in (1000, 200))))
    night = tables["lfmf_references"]["reference_field_strength_dbuv_m"]
    lower = tables["lfmf_midday"].drop(columns="lfmf_night_id").sub(night, axis=0).round(3)
    assert [list(row.dropna()) for _, row in lower.iterrows()] == [[-43, -30, -33], [-45, -7]]
