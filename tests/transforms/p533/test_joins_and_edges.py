"""The equations where the check values do not reach: their joins and their extremes."""

import re

import numpy as np
import pandas as pd
import pytest

from skywave.transforms.engine.reference import reference_table
from skywave.transforms.geometry import great_circle
from skywave.transforms.many import Many
from skywave.transforms.p533 import field_strength, long_path, muf, rays
from skywave.transforms.p533.absorption import penetration_factor
from skywave.transforms.p533.fast_paths.signals import power_sum
from skywave.transforms.p1239.deciles import decile_ratio
from skywave.transforms.rows import Rows, grid


def test_support_probability_passes_through_the_deciles():
    frequencies = np.array([2.0, 8, 10, 13, 30])
    assert muf.support_probability(frequencies, 10.0, 8.0, 13.0) == pytest.approx(
        [100, 90, 50, 10, 0]
    )


def test_penetration_factor_by_hand():
    ratios = np.array([0.475, 1.0, 1.65, 6.1, 10, 50])
    assert penetration_factor(ratios) * 0.34 == pytest.approx(
        [0.225, 0.504258, 0.375, 0.35, 0.34, 0.34], abs=1e-3
    )


def test_the_longest_hop_leaves_at_three_degrees():
    heights = np.array([110.0, 300, 500])
    assert rays.elevation(rays.longest_hop(heights), heights) == pytest.approx([3, 3, 3])


def test_very_weak_levels_sum_without_clipping():
    levels = np.array([-5000, -5000, 10, -4000], np.float32)
    modes = Rows(pd.DataFrame({"prediction_id": [0, 0, 1, 1]}))
    assert power_sum(levels, Many.runs(modes, modes.prediction_id)) == pytest.approx(
        [-4996.9897, 10]
    )


def test_blend_by_hand():
    distance, es = np.array([8000, 9000, 8000, 8000.0]), np.array([0, 50, np.nan, -90_000])
    blended = field_strength.blend(distance, es, np.array([100, -40, 0, -90_000.0]))
    assert blended == pytest.approx([74.0363, -40, -30.1030, -90_000], abs=1e-3)


def test_focusing_gain_stops_at_15_db():
    quarter = great_circle.CIRCUMFERENCE_KM / 4
    assert long_path.focusing_gain(np.array([quarter, 2 * quarter])) == pytest.approx(
        [1.9612, 15], abs=1e-4
    )


def test_peak_geomagnetic_latitude_agrees_with_sampling():
    random = np.random.default_rng(60)
    lat, lon, bearing, end = random.uniform(
        [-90, -180, 0, 1000], [90, 180, 360, 39_000], (200, 4)
    ).T
    along = np.linspace(np.full(200, 1000.0), end, 4000)
    sampled = np.abs(
        great_circle.geomagnetic_latitude(*great_circle.travel(lat, lon, bearing, along))
    )
    peak = great_circle.peak_geomagnetic_latitude(lat, lon, bearing, along[0], end)
    assert peak == pytest.approx(sampled.max(axis=0), abs=0.02)


def test_decile_ratios_follow_the_printed_tables(shared):
    text = (shared / "data/p1239/decile_factors.txt").read_text("utf-8", errors="replace")
    cells = [re.findall(r"\d\.\d\d", line) for line in text.splitlines()]
    printed = np.array([row for row in cells if len(row) == 24], float).reshape(2, 3, 3, 19, 24)
    printed = printed[..., 2:17, :]  # From 80° to 10°.
    season, band, row, hour = np.indices(printed.shape[1:]).reshape(4, -1)
    where = (season, np.array([20.0, 75, 150])[band], 80.0 - 5 * row, hour.astype(float))
    axes = ("season", "r12_band", "abs_lat_deg", "time_block")
    ours = [
        decile_ratio(grid(reference_table("muf_decile_ratios"), *axes, value=name), *where)
        for name in ("lower_decile_ratio", "upper_decile_ratio")
    ]
    assert round(100 * np.mean(np.abs(ours - printed.reshape(2, -1)) <= 0.02 + 1e-6), 1) >= 99.7
