"""A link's best frequency, and its reliability over a whole study."""

import pandas as pd
from helpers import small_study, tables_of

from skywave.transforms.engine.evaluate import evaluate

AREA = {"name": "alps", "from": "london", "points": [{"lat": 46, "lon": 8}]}


def test_the_best_frequency_is_the_lowest_of_those_that_tie():
    hours = {"prediction_id": range(9), "path_hour_id": sorted([0, 1, 2] * 3), "circuit_id": 0}
    hours |= {"frequency_mhz": [4.0, 7.3, 15.0] * 3, "bcr_pct": [20, 70, 69, 40, 100, 100, 0, 0, 0]}
    given = {
        "point_to_point_circuits": pd.DataFrame({"circuit_id": [0]}),
        "circuit_reliability": pd.DataFrame({**hours, "grade_id": 0})[::-1],
    }
    best = evaluate(given, {}, ["best_frequencies"])["best_frequencies"]
    assert best["frequency_mhz"].tolist() == [7.3, 7.3, 4]
    assert best["best_bcr_pct"].tolist() == [70, 100, 0]


def test_the_points_of_an_area_have_no_best_frequency():
    tables = tables_of(small_study(areas=[AREA]), "best_frequencies")
    named = tables["best_frequencies"].merge(tables["circuits"])["circuit"]
    assert set(named) == {"rome", "ottawa", "vancouver", "sydney"}
    assert "best_frequencies" not in tables_of(small_study(areas=[AREA], circuits=[]))
