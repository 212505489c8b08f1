"""The best few frequencies for a group of circuits, against trying every set."""

from itertools import combinations

import numpy as np
import pytest
from helpers import small_study

import skywave
from skywave.formats.studies import load_study
from skywave.transforms.plans import best_set as search

FREQUENCIES = [3.2, 4.9, 6.9, 9.1, 14.5, 25]
STATIONS = {"juba": "4.85N 31.6E", "bor": "6.21N 31.56E", "wau": "7.7N 27.99E", "geneva": "46N 6E"}


def relief(**changes):
    return {
        "name": "relief",
        "months": ["2027-01", "2027-07"],
        "r12": [10, 140],
        "hours_utc": [1, 5, 11, 17],
        "frequencies_mhz": FREQUENCIES,
        "power": "125 W",
        "grades": {"voice": {"required_snr_db": 13}, "text": {"required_snr_db": -20}},
        "stations": STATIONS,
        "circuits": [
            {"from": "juba", "to": ["bor", "wau"], "both_ways": True},
            {"from": "juba", "to": "geneva", "frequencies_mhz": [9.1, 20], "hours_utc": [5, 11]},
        ],
        **changes,
    }


@pytest.mark.parametrize("seed", range(20))
def test_the_search_agrees_with_brute_force(seed):
    random = np.random.default_rng(seed)
    values = random.integers(0, 100, (random.integers(2, 12), 30)).astype(np.float32)
    values *= random.random(values.shape) < random.uniform(0.1, 1)
    for size in range(1, min(6, len(values)) + 1):
        every = combinations(range(len(values)), size)
        highest = max(values[list(rows)].max(axis=0).sum() for rows in every)
        rows, total = search.best_set(values, size)
        assert len(set(rows)) == size
        assert total == values[rows].max(axis=0).sum() == highest


def test_the_best_pair_need_not_hold_the_best_single():
    values = np.float32([[100, 0], [60, 60], [0, 100]])
    assert [search.best_set(values, size)[0] for size in (1, 2)] == [[1], [0, 2]]


@pytest.fixture(scope="module")
def sql(tmp_path_factory):
    groups = {
        "short": {"stations": ["juba", "bor", "wau"], "count": 3},
        "all": {"count": 12, "grade": "text"},
    }
    folder = tmp_path_factory.mktemp("relief") / "warehouse"
    skywave.run(relief(frequency_groups=groups), warehouse=folder, direct=True)
    with skywave.open(folder) as catalog:
        yield catalog.sql


@pytest.mark.parametrize(
    ("group", "grade", "without"), [("short", "voice", "juba-geneva"), ("all", "text", "")]
)
def test_the_table_agrees_with_brute_force(sql, group, grade, without):
    rows = sql(
        "select circuit, path_hour_id, frequency_mhz, hpf_mhz, circuit_reliability.bcr_pct "
        "from (select circuit, prediction_id, hpf_mhz from predictions) "
        "join circuit_reliability using (prediction_id) join grades using (grade_id) "
        "where grade = ? and circuit != ?",
        [grade, without],
    )
    above = rows["frequency_mhz"] > rows["hpf_mhz"]
    assert rows["bcr_pct"][above].max() > 20
    rows["usable"] = rows["bcr_pct"].where(~above, 0).astype(float)
    hours = rows.pivot(index=["circuit", "path_hour_id"], columns="frequency_mhz", values="usable")
    hours, before = hours.fillna(0), 0
    found = sql("from frequency_sets where frequency_group = ? order by set_size", [group])
    assert list(found["set_size"]) == list(range(1, len(found) + 1))
    for row in found.itertuples():
        sets = [list(some) for some in combinations(hours, row.set_size)]
        highest = max(hours[some].max(axis=1).mean() for some in sets)
        own = hours[[float(mhz) for mhz in row.set_frequencies_mhz.split(", ")]].max(axis=1)
        links = own.groupby("circuit").mean()
        assert (row.set_reliability_pct, own.mean()) == pytest.approx((highest, highest), abs=1e-3)
        assert row.added_reliability_pct == pytest.approx(highest - before, abs=1e-3)
        assert row.worst_circuit == links.idxmin()
        assert row.worst_link_reliability_pct == pytest.approx(links.min(), abs=1e-3)
        assert row.all_listed_reliability_pct == pytest.approx(hours.max(axis=1).mean(), abs=1e-3)
        before = highest
    if group == "short":
        assert len(found) == 3
    else:  # It stops when nothing is left to gain, and so never names a frequency of no use.
        assert before == pytest.approx(hours.max(axis=1).mean(), abs=1e-3)
        assert "25" not in found["set_frequencies_mhz"].iloc[-1]


def test_circuits_that_are_planned_on_one_list_are_a_group_unasked():
    def groups(**changes):
        return load_study(small_study(**changes)).study.group_members

    assert list(groups(planning=True)) == ["all circuits"]
    assert groups() == groups(planning=True, frequency_groups=[]) == {}
    assert load_study(relief(planning=True)).study.group_members == {}


def test_a_search_that_is_too_long_names_the_cure(tmp_path, monkeypatch):
    monkeypatch.setattr(search, "MAX_VALUES_WEIGHED", 600)
    study = relief(frequency_groups={"g": {"count": 3}})
    with pytest.raises(skywave.InputError, match=r"best 2 of 7 frequencies .* a count of 1"):
        skywave.run(study, warehouse=tmp_path, direct=True)


@pytest.mark.parametrize(
    ("group", "message"),
    [
        ({"circuits": ["juba-bor", "juba-wao"]}, "item 2: .*Did you mean 'juba-wau'"),
        ({"stations": ["juba", "boor"]}, "Did you mean 'bor'"),
        ({"stations": ["bor", "wau"]}, "No circuit joins 'bor' to the others"),
        ({"grade": "voise"}, "Did you mean 'voice'"),
        ({"count": 0}, "count"),
    ],
)
def test_a_bad_group_is_refused(group, message):
    with pytest.raises(skywave.InputError, match=message):
        load_study(relief(frequency_groups={"g": group}))
