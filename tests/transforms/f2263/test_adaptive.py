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


def test_service_reliability_is_the_mean_for_each_grade():
    best = {"circuit_id": 0, "grade_id": [0, 1] * 3, "best_bcr_pct": [90, 50, 60, 10, 0, 0]}
    made = evaluate({"best_frequencies": pd.DataFrame(best)}, {}, ["adaptive_service_reliability"])
    service = made["adaptive_service_reliability"]
    assert service["mean_best_bcr_pct"].tolist() == [50, 20]
    assert service["epoch_hour_count"].tolist() == [3, 3]


def test_grades_share_every_table_up_to_snr():
    grades = {"voice": {"required_snr_db": 10}, "data": {"required_snr_db": 25}}
    one, two = (
        tables_of(study, "circuit_reliability")
        for study in (small_study(), small_study(grades=grades))
    )
    assert "snr" in one
    assert {name for name in one if not one[name].equals(two[name])} == {
        "grades",
        "circuit_reliability",
    }
