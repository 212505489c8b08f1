"""The correction by measurements, against a plain working of its rule."""

from statistics import mean

import numpy as np
import pytest
from helpers import small_study, view_of
from pytest import approx

import skywave

MONTHS = ["2026-06", "2026-08", "2026-09", "2026-11", "2026-12", "2027-01", "2027-02"]


def measured(seed=19):
    """Some of rome's hours, on two of its frequencies and on one that it does not list."""
    random = np.random.default_rng(seed)
    return [
        {"circuit": "rome", "month": month, "r12": 60 + number, "hour_utc": hour}
        | {"frequency_mhz": mhz, "field_strength_dbuv_m": round(random.uniform(0, 50), 1)}
        for number, month in enumerate(MONTHS)
        for mhz in (4, 7.3, 9.6)
        for hour in (0, 1, 7, 12, 23)
        if random.random() < 0.6
    ]


def by_hand(rows, when, hour, mhz):
    rows = rows[rows["when"].isin(sorted(set(rows.loc[rows["when"] < when, "when"]))[-4:])]
    means = rows.groupby(["when", "frequency_mhz"])["residual_db"].mean()
    monthly = [mean(means[month]) for month in set(rows["when"])]
    b0 = sum(monthly) / (len(monthly) + 1)
    own = [value for (_, frequency), value in means.items() if frequency == mhz]
    b1 = b0 + sum(value - b0 for value in own) / (len(own) + 1)
    same = rows[rows["frequency_mhz"] == mhz]
    apart = [min((hour - h) % 24, (h - hour) % 24) for h in same["hour_utc"].tolist()]
    k = np.array([max(0, 1 - hours / 3) / 3 for hours in apart])
    return b1 + (k * (same["residual_db"] - b1)).sum() / (k.sum() + 2)


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    folder = tmp_path_factory.mktemp("measured")
    skywave.run(small_study(measurements=measured()), warehouse=folder, direct=True)
    with skywave.open(folder) as opened:
        yield opened


def test_a_residual_is_measured_less_what_a_run_of_that_month_gives(catalog):
    row = catalog.sql("from measured_predictions order by year, month, hour_utc").iloc[0]
    alone = skywave.predict(
        (51.5, -0.1), (41.9, 12.5), month="2026-06", r12=60, frequencies_mhz=row.frequency_mhz,
        hours_utc=int(row.hour_utc), power_kw=10,
    )  # fmt: skip
    expected = row.measured_dbuv_m - alone["field_strength_dbuv_m"].item()
    assert row.residual_db == approx(expected, abs=1e-3)


def test_the_correction_follows_its_rule(catalog):
    dated = 'select *, 12 * year::integer + month as "when" from {} order by all'
    history = catalog.sql(dated.format("measured_predictions"))
    ahead = catalog.sql(dated.format("corrected_predictions where circuit = 'rome'"))
    assert len(ahead) == 12 and set(ahead["history_months"]) == {4}
    for rows in (history, ahead):
        expected = [
            by_hand(history, r.when, r.hour_utc, r.frequency_mhz) for r in rows.itertuples()
        ]
        assert list(rows["correction_db"]) == approx(expected, abs=1e-3)


def test_the_corrected_results_are_those_of_a_stronger_transmitter(catalog):
    for row in catalog.sql(
        "from corrected_predictions where circuit = 'rome' limit 3"
    ).itertuples():
        [louder] = skywave.predict(
            (51.5, -0.1), (41.9, 12.5), month="2027-01", r12=70, hours_utc=row.hour_utc,
            frequencies_mhz=row.frequency_mhz, power_kw=10 ** (1 + row.correction_db / 10),
        ).itertuples()  # fmt: skip
        for column in ("field_strength_dbuv_m", "snr_db", "bcr_pct"):
            assert getattr(row, column) == approx(getattr(louder, column), abs=0.01)


def test_the_recommendations_own_results_stay_and_no_month_is_added(catalog):
    stored = catalog.sql("from predictions order by prediction_id")
    plain = view_of(small_study()).sort_values("prediction_id")
    assert list(stored["snr_db"]) == list(plain["snr_db"])
    assert list(catalog.runs()["months"]) == ["2027-01"]
    others = "from corrected_predictions where circuit != 'rome' order by prediction_id"
    assert list(catalog.sql(others)["snr_db"]) == list(plain.query("circuit != 'rome'")["snr_db"])
    assert catalog.verify().ok


def test_a_months_own_measurements_and_later_ones_cannot_change_its_correction():
    def corrections(from_month):
        rows = [
            row | {"field_strength_dbuv_m": 99} if row["month"] >= from_month else row
            for row in measured()
        ]
        found = view_of(small_study(measurements=rows), "corrected_predictions")
        return list(found.sort_values("prediction_id")["correction_db"])

    assert corrections("2027-01") == corrections("never") != corrections("2026-12")


def test_the_long_way_round_is_another_path_and_another_circuit_is_not():
    same_ends = {"from": "london", "to": "rome"}
    circuits = [
        {"name": n, **same_ends, "long_path": n == "long"} for n in ("rome", "twin", "long")
    ]
    rows = view_of(small_study(circuits=circuits, measurements=measured()), "corrected_predictions")
    by_circuit = rows.sort_values("prediction_id").groupby("circuit")["correction_db"].agg(list)
    assert by_circuit["rome"] == by_circuit["twin"] and any(by_circuit["rome"])
    assert not any(by_circuit["long"])
