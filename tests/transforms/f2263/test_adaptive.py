"""A link's best frequency, and its reliability over a whole study."""

import numpy as np
import pandas as pd
from helpers import small_study, tables_of

from skywave.transforms.engine.evaluate import evaluate

AREA = {"name": "alps", "from": "london", "points": [{"lat": 46, "lon": 8}]}


def test_the_best_frequency_is_under_the_hpf_and_snr_settles_a_tie():
    nan = float("nan")
    hours = [
        # The HPF; the BCR and S/N on 4, 7.3 and 15 MHz; the best frequency and its BCR.
        (20, [20, 70, 69], [1, 12, 13], 7.3, 70),
        (20, [40, 100, 100], [8, 40, 45], 15, 100),
        (20, [0, 0, 0], [-123, -50, nan], 7.3, 0),
        (7.3001, [20, 30, 90], [1, 3, 25], 7.3, 30),
        (3, [20, 30, 90], [1, 3, 25], nan, 0),
        (20, [0, 0, 0], [nan, nan, nan], nan, 0),
    ]
    hpf, bcr, snr, best_mhz, best_pct = zip(*hours, strict=True)
    rows = pd.DataFrame({"prediction_id": range(18), "frequency_mhz": [4.0, 7.3, 15.0] * 6})
    rows = rows.assign(path_hour_id=rows.index // 3, circuit_id=0)
    given = {
        "point_to_point_circuits": pd.DataFrame({"circuit_id": [0]}),
        "circuit_reliability": rows.assign(grade_id=0, bcr_pct=np.ravel(bcr))[::-1],
        "snr": rows.assign(snr_db=np.ravel(snr)),
        "operational_mufs": pd.DataFrame(
            {"path_hour_id": range(6), "circuit_id": 0, "hpf_mhz": hpf}
        ),
    }
    best = evaluate(given, {}, ["best_frequencies"])["best_frequencies"]
    np.testing.assert_array_equal(best["frequency_mhz"], best_mhz)
    np.testing.assert_array_equal(best["best_bcr_pct"], best_pct)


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
