import math

import numpy as np
import pytest
from helpers import STATIONS, macro, small_study, tables_of

from skywave.catalog.views import view_of_frames


@pytest.fixture(scope="module")
def tables():
    stations = {**STATIONS, "moscow": {"lat": 55.8, "lon": 37.6}, "baku": {"lat": 45, "lon": 42}}
    circuits = [{"name": to, "from": "london", "to": to} for to in list(stations)[1:]]
    circuits.append({"name": "round", "from": "london", "to": "rome", "long_path": True})
    study = small_study(
        months="2027-06",
        r12=5,
        method="p533-9",
        stations=stations,
        circuits=circuits,
        planning=True,
    )
    return tables_of(study, "p1240_operational_mufs", "path_mufs")


def test_the_e_factor():
    distances = np.array([0, 500, 1000, 1500, 2000, 4000, 4001.0])
    expected = [1.000, 2.021, 3.547, 4.626, 5.125, 5.125, np.nan]
    assert macro("e_m_factor", distances) == pytest.approx(expected, abs=5e-4, nan_ok=True)


def test_the_f1_factor():
    # At 2,000 km J0 = 3.84 and J100 = 3.30. At 3,400 km they are 4.512 and 4.1176.
    distances, r12 = np.array([1999, 2000, 2000, 3400, 3401.0]), np.array([0, 0, 100, 50, 0])
    expected = [np.nan, 3.84, 3.30, 4.3148, np.nan]
    assert macro("f1_m_factor", distances, r12) == pytest.approx(expected, nan_ok=True)


def test_fof1():
    # At 50° and R12 = 50: fs = (4.34 + 5.325)/2, χm = (67.4 + 64.15)/2 and n = 0.204.
    lat, zenith = np.array([0, 50, -50, 50, 50.0]), np.array([0, 0, 60, 65.8, 120.0])
    expected = [4.35, 4.8325, 4.8325 * 0.5**0.204, np.nan, np.nan]
    assert macro(
        "f1_critical_frequency", np.abs(lat), zenith, np.array([0, 50, 50, 50, 50])
    ) == pytest.approx(expected, nan_ok=True)


def f2_by_hand(point, distance=None):
    """dmax and the F2 MUF of §2 and §3.1, at dmax if there is no distance."""
    x, m = max(point.fof2_mhz / point.foe_mhz, 2), point.m3000f2
    b = m - 0.124 + (m * m - 4) * (0.0215 + 0.005 * math.sin(7.854 / x - 1.9635))
    dmax = 4780 + (12610 + 2140 / x**2 - 49720 / x**4 + 688900 / x**6) * (1 / b - 0.303)
    d = distance or dmax
    cd, c3000 = (
        np.polyval([0.096, 0.181, 0.088, -0.090, -0.424, -0.591, 0.74], 1 - 2 * km / dmax)
        for km in (d, 3000)
    )
    return dmax, (1 + cd / c3000 * (b - 1)) * point.fof2_mhz + point.gyro300_mhz / 2 * (
        1 - d / dmax
    )


def test_the_mufs_follow_annex_1(tables):
    rows = view_of_frames("muf_estimates", tables).merge(tables["muf_variability"])
    for row in rows.itertuples():
        mid, *ends = tables["p1240_points"].query("path_hour_id == @row.path_hour_id").itertuples()
        d, (dmax, f2) = row.distance_km, f2_by_hand(mid, row.distance_km)
        assert mid.hops == math.ceil(d / dmax) and len(ends) == 2 * (d > dmax)
        by_layer = {"F2": min((f2_by_hand(end)[1] for end in ends), default=f2)}
        if d <= 4000:
            by_layer["E"] = mid.foe_mhz * macro("e_m_factor", np.array([d])).item()
        if 2000 <= d <= 3400 and not math.isnan(mid.fof1_mhz):
            by_layer["F1"] = mid.fof1_mhz * macro("f1_m_factor", np.array([d]), 5).item()
        layer = max(by_layer, key=by_layer.get)
        # Table 1 above 30 dBW: June is summer in the north, and winter in the south.
        rop = (1.25 if mid.lat >= 0 else 1.35) - 0.1 * (mid.solar_zenith_deg < 90)
        operational = max(by_layer[layer], by_layer["F2"] * rop)
        low, high = (
            (row.lower_decile_ratio, row.upper_decile_ratio) if layer == "F2" else (0.95, 1.05)
        )
        assert row.muf_layer == layer
        assert [
            row.p1240_basic_muf_mhz,
            row.p1240_operational_muf_mhz,
            row.p1240_owf_mhz,
            row.p1240_hpf_mhz,
        ] == pytest.approx(
            [by_layer[layer], operational, operational * low, operational * high], abs=1e-3
        )
    assert set(rows.muf_layer) == {"E", "F1", "F2"}


def test_the_points_are_p533s_where_the_hops_are_the_same(tables):
    theirs = tables["ionosphere"].merge(tables["points"]).merge(tables["magnetic_field"])
    both = tables["p1240_points"].merge(theirs, on=["path_hour_id", "point"])
    both = both[(both.point == "M") | (both.hops_x == both.hops_y)]
    assert set(both.point) == {"M", "T+d0/2", "R-d0/2"}
    for name in ("lat", "lon", "fof2_mhz", "m3000f2", "foe_mhz", "gyro300_mhz"):
        assert np.allclose(both[f"{name}_x"], both[f"{name}_y"], atol=1e-3)
