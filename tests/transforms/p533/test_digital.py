"""P.533 §10, P.842 §9 and F.2263 §5.7, against the texts worked in plain arithmetic."""

import math
from collections import Counter

import numpy as np
import pytest
from helpers import STATIONS, macro, small_study, tables_of, view_of

from skywave.catalog.views import view_of_frames
from skywave.formats.studies import load_study
from skywave.schemas.errors import InputError

R0 = 6371.009
A, TW, FW, SIR, T0, F0 = 16, 0.8, 5, -2, 1.5, 0.2
WINDOWS = {"amplitude_ratio_db": A, "time_window_ms": TW, "frequency_window_hz": FW}


@pytest.fixture(scope="module")
def tables():
    stations = {**STATIONS, "dakar": {"lat": 14.7, "lon": -17.5}, "recife": {"lat": -8, "lon": -35}}
    study = small_study(
        months="2027-03",
        stations=stations,
        power_kw=100,
        rx_antenna={"type": "elevation_table", "gains_dbi": [-3, 6]},
        digital={
            **WINDOWS,
            "required_echo_sir_db": SIR,
            "max_time_spread_ms": T0,
            "max_frequency_spread_hz": F0,
        },
    )
    study["circuits"].append({"name": "recife", "from": "dakar", "to": "recife"})
    return tables_of(study)


def power_sum(levels):
    top = max(levels)
    return top + 10 * math.log10(sum(10 ** ((level - top) / 10) for level in levels))


def reliability(margin, lower, upper):
    """P.842 Table 1, step 11."""
    if margin >= 0:
        return min(130 - 80 / (1 + margin / lower), 100)
    return max(80 / (1 - margin / upper) - 30, 0)


def test_a_delay_is_the_flight_to_the_mirror_of_section_5_1(tables):
    rays = view_of_frames("ray_paths", tables).merge(tables["modes"][["mode_id", "hop_km"]])
    rays = rays.merge(tables["mode_selection"][["prediction_id", "mode_id", "screening_height_km"]])
    screened = rays.dropna(subset="screening_height_km")
    assert len(screened) > 50
    assert np.allclose(screened.ray_height_km, screened.screening_height_km, atol=0.01)
    assert set(rays.ray_height_km[rays.layer == "E"]) == {110}
    top, arc = R0 + rays.ray_height_km.astype(float), rays.hop_km.astype(float) / (2 * R0)
    leg = np.sqrt(R0**2 + top**2 - 2 * R0 * top * np.cos(arc))
    assert np.allclose(rays.delay_ms, 2 * leg * rays.hops / 299.792458, atol=1e-4)


def test_the_ray_height_is_the_mean_over_table_1c_beyond_dmax(tables):
    points = view_of_frames("control_points", tables).query(
        "circuit == 'ottawa' and hour_utc == 12 and point in ('T+d0/2', 'M', 'R-d0/2')"
    )
    rays = view_of_frames("ray_paths", tables).merge(tables["modes"][["mode_id", "hop_km"]])
    rays = rays.query("circuit == 'ottawa' and hour_utc == 12 and frequency_mhz == 15")
    assert len(points) == 3 and len(rays) == 6
    heights = []
    for point in points.itertuples():
        y = point.fof2_mhz / point.foe_mhz
        assert 1.8 < y <= 3.33  # Equation (16)
        h = 1490 / (point.m3000f2 + 0.18 / (y - 1.4) + 0.096 * (70 - 25) / 150) - 316
        j = -0.7126 * y**3 + 5.863 * y**2 - 16.13 * y + 16.07
        u = 8e-5 * (h - 80) * (1 + 11 * y**-2.2) + 1.2e-3 * h * y**-3.6
        heights.append(115 + h * j + u * rays.hop_km)
    assert np.allclose(rays.ray_height_km, sum(heights) / 3, atol=0.02)


def test_the_scatter_factors_are_those_of_appendix_1():
    dips, times = (
        np.array([0, -15, 20, -22.5, 25, 70]),
        np.array([0, 3, 5, 7, 12, 19, 19.25, 20, 23]),
    )
    assert macro("scatter_by_dip", dips) == pytest.approx([1, 1, 0.5, 0.15625, 0, 0])
    assert macro("scatter_by_time", times) == pytest.approx([1, 1, 0.5, 0, 0, 0, 0.15625, 1, 1])
    assert macro("scatter_by_r12", np.array([0, 50, 150])) == pytest.approx([0.1, 0.5, 1])
    assert macro("scatter_by_month", np.array([2, 3, 6, 12], np.int8)) == pytest.approx(
        [0.775, 1, 0.1, 0.1]
    )


def test_scatter_is_likely_only_by_night_near_the_magnetic_equator(tables):
    rows = view_of_frames("digital_predictions", tables)
    likelihood = rows.groupby(["circuit", "hour_utc"]).scatter_probability_pct.max()
    # At 22 h local time in March only FR is below 1: 0.1 + 0.008 × 70.
    assert likelihood["recife", 0] == pytest.approx(66)
    assert likelihood["recife", 12] == likelihood["rome", 0] == 0


def by_hand(modes, prediction, composite):
    """Steps 1 to 9 of §10.2.3 and §10.3: the window's S/N, RM and RSmax."""
    to_power = -20 * math.log10(prediction.frequency_mhz) - 107.2
    modes = list(
        modes.assign(power=modes.field_strength_dbuv_m + modes.rx_gain_dbi + to_power).itertuples()
    )
    dominant = max(modes, key=lambda mode: mode.field_strength_dbuv_m)
    active = [m for m in modes if m.field_strength_dbuv_m > dominant.field_strength_dbuv_m - A]
    edge = min(mode.delay_ms for mode in active) + TW
    within = [mode for mode in active if mode.delay_ms <= edge]
    signal = received = power_sum([mode.power for mode in within])
    if prediction.distance_km > 7000:
        short = 10 ** (signal / 100)
        long = 10 ** ((composite.el_dbuv_m + composite.rx_gain_dbi + to_power) / 100)
        received = 100 * math.log10(short + (prediction.distance_km - 7000) / 2000 * (long - short))

    shares = [(mode, math.exp(-((edge - mode.delay_ms) ** 2) / 2)) for mode in within]
    shares.append((dominant, math.exp(-((FW / 2) ** 2) / (2 * 3**2))))
    scatter = [m.power + 10 * math.log10(0.056 * share) for m, share in shares if m.layer == "F2"]

    def against(levels):
        if not levels:
            return 100
        margin = signal - power_sum([level + A for level in levels]) - SIR
        return reliability(margin, math.hypot(8, 5), math.hypot(5, 8))

    return (
        prediction.snr_db + received - prediction.receiver_power_dbw,
        against([mode.power for mode in active if mode.delay_ms > edge]),
        against([level for level in scatter if level > dominant.power - A]),
    )


def test_reliability_follows_the_ten_steps(tables):
    modes = tables["mode_signals"].merge(tables["mode_delays"]).merge(tables["modes"])
    results = view_of_frames("digital_predictions", tables).set_index("prediction_id")
    composites = {row.prediction_id: row for row in tables["long_path_signals"].itertuples()}
    predictions = {r.prediction_id: r for r in view_of_frames("predictions", tables).itertuples()}
    seen = Counter()
    for number, own in modes.groupby("prediction_id"):
        row, got = predictions[number], results.loc[number]
        snr, rm, rs = by_hand(own, row, composites.get(number))
        bcr = reliability(snr - 10, row.snr_lower_decile_db, row.snr_upper_decile_db)
        overall = bcr * rm / 100 * (1 - (1 - rs / 100) * got.scatter_probability_pct / 100)
        assert [
            got.window_snr_db,
            got.window_bcr_pct,
            got.multimode_reliability_pct,
            got.scatter_reliability_pct,
            got.digital_reliability_pct,
        ] == pytest.approx([snr, bcr, rm, rs, overall], abs=0.01)
        seen.update(
            late=0 < rm < 100,
            clean=rm == 100,
            scattered=0 < overall < bcr * rm / 100 - 1,
            blended=row.distance_km > 7000 and snr < row.snr_db - 0.1,
        )
    assert all(seen.values()), seen


def test_a_long_path_needs_a_window_as_long_as_its_spread():
    assert macro("long_path_delay_spread", np.array([7000, 20_000])) == pytest.approx([3, 5])
    circuits = [  # 17,000 km spreads over 4.54 ms.
        {"name": ms, "from": "london", "to": "sydney", "digital": {**WINDOWS, "time_window_ms": ms}}
        for ms in (4.5, 4.6)
    ]
    rows = view_of(small_study(circuits=circuits, power_kw=500), "digital_predictions")
    short, long = rows[rows.circuit == "4.5"], rows[rows.circuit == "4.6"]
    assert short.bcr_pct.max() > 50 and (short.digital_reliability_pct == 0).all()
    assert np.allclose(long.digital_reliability_pct, long.bcr_pct, atol=1e-3)


def test_with_no_mode_there_is_no_digital_service():
    study = small_study(min_elevation_deg=80, hours_utc=0)
    study["circuits"][0]["digital"] = WINDOWS
    rows = view_of(study, "digital_predictions")
    assert rows.circuit.tolist() == ["rome"] * 3
    assert rows.window_snr_db.isna().all() and (rows.digital_reliability_pct == 0).all()


def test_the_simple_method_follows_p842(tables):
    rows = view_of_frames("simple_digital_predictions", tables).merge(
        view_of_frames("predictions", tables)[["prediction_id", "distance_km", "basic_muf_mhz"]]
    )
    for row in rows.itertuples():
        d, bracket = row.distance_km, max(1 - row.frequency_mhz / row.basic_muf_mhz, 0) ** 2
        near, far = (
            min(2.5e7 / d**2 * bracket, 7 - 0.00175 * d),
            min(0.0427 * d**0.65 * bracket, 3.5),
        )
        tm = near if d <= 2000 else far
        fm = 0.02 * row.frequency_mhz * tm
        rt = reliability(T0 - tm, 0.15 * tm, 0.15 * tm) if tm else 100
        rf = reliability(F0 - fm, 0.1 * fm, 0.1 * fm) if fm else 100
        assert (row.time_spread_ms, row.frequency_spread_hz) == pytest.approx((tm, fm), abs=1e-4)
        assert (row.time_reliability_pct, row.frequency_reliability_pct) == pytest.approx(
            (rt, rf), abs=0.01
        )
        assert row.simple_digital_bcr_pct == pytest.approx(row.bcr_pct * rt * rf / 1e4, abs=0.01)
    for shares in (rows.time_reliability_pct, rows.frequency_reliability_pct):
        assert shares.between(1, 49).any() and shares.between(51, 99).any()
    assert (rows.time_spread_ms == 0).any()


def test_f2263s_frames_fail_2_4_times_in_a_hundred():
    study = small_study(digital={"bit_error_ratio": 1e-5, "frame_bits": 300 * 8})
    # 0.024 − 0.024²/2 + 0.024³/6. The report cuts it to 0.023.
    assert view_of(study, "frame_errors").frame_error_ratio.tolist() == pytest.approx(
        [0.023714] * 4, abs=1e-6
    )


@pytest.mark.parametrize(
    ("system", "message"),
    [
        ({}, "The digital system is empty"),
        ({"time_window_ms": 2}, "needs amplitude_ratio_db and frequency_window_hz"),
        ({"required_echo_sir_db": 3}, "required_echo_sir_db needs amplitude_ratio_db"),
        ({"frame_bits": 800}, "frame_bits needs bit_error_ratio"),
        ({**WINDOWS, "time_window_ms": -1}, "time_window_ms"),
    ],
)
def test_half_a_digital_system_is_refused(system, message):
    with pytest.raises(InputError, match=message):
        load_study(small_study(digital=system))


def test_no_ray_is_mirrored_below_the_e_layer_far_above_fof2():
    ends = {"from": {"lat": -57.6, "lon": 72}, "to": {"lat": -32.4, "lon": 72}}
    study = {"name": "weak", "months": 6, "r12": 0, "frequencies_mhz": 30, "circuits": [ends]}
    assert view_of(study, "link_budgets").screening_height_km.min() < 0
    rays = view_of(study, "ray_paths")
    assert rays[rays.layer == "F2"].ray_height_km.min() == 110
    # The ends are 2,802 km apart, and the chord between them is 2,780 km.
    assert rays.delay_ms.min() > 2780 / 299.8
