import random
from itertools import combinations

import pytest
from helpers import small_study, tables_of

from skywave.catalog.views import view_of_frames
from skywave.schemas.errors import InputError
from skywave.transforms.plans import cover


def brute_force(sets):
    """The first of the smallest choices of keys whose sets hold everything."""
    everything = set().union(*sets.values())
    return next(
        list(keys)
        for size in range(len(sets) + 1)
        for keys in combinations(sorted(sets), size)
        if set().union(*(sets[key] for key in keys)) == everything
    )


def test_the_largest_set_need_not_be_in_the_cover():
    assert cover.smallest_cover([0b011110, 0b000111, 0b111000]) == [1, 2]


def test_covers_agree_with_brute_force():
    chance = random.Random(1240)
    for _ in range(300):
        sets = [
            set(chance.sample(range(24), chance.randrange(14))) for _ in range(chance.randrange(10))
        ]
        bits = [sum(1 << hour for hour in hours) for hours in sets]
        assert cover.smallest_cover(bits) == brute_force(dict(enumerate(sets)))


def study():
    return small_study(
        months=["2027-01", "2027-07"],
        hours_utc=list(range(24)),
        frequencies_mhz=[3, 4.5, 6, 8, 11, 14, 18, 23],
        circuits=[{"name": to, "from": "london", "to": to} for to in ("rome", "ottawa")],
        grades={"easy": {"required_snr_db": 5}, "hard": {"required_snr_db": 22}},
        wanted_reliability_pct=75,
    )


def test_a_plan_is_the_smallest_cover_and_owns_up_to_its_gaps():
    tables = tables_of(study(), "planned_hours")
    bcrs = tables["circuit_reliability"].merge(tables["path_hours"]).merge(tables["snr"])
    bcrs = bcrs.merge(tables["operational_mufs"]).query("frequency_mhz <= hpf_mhz")
    bcrs = bcrs.dropna(subset="snr_db").sort_values(["bcr_pct", "snr_db"], ascending=False)
    hours = view_of_frames("frequency_plans", tables).set_index(["path_hour_id", "grade_id"])
    sizes = set()
    for (grade_id, epoch_id), day in bcrs.groupby(["grade_id", "epoch_id"]):
        good = day[day.bcr_pct >= 75]
        reached = {mhz: set(rows.hour_utc) for mhz, rows in good.groupby("frequency_mhz")}
        expected, plan = brute_force(reached), tables["planned_frequencies"]
        plan = plan[(plan.grade_id == grade_id) & (plan.epoch_id == epoch_id)]
        assert plan.frequency_mhz.tolist() == expected
        assert plan.hours_reached.tolist() == [len(reached[mhz]) for mhz in expected]
        sizes.add(len(expected))
        for path_hour_id, now in day.groupby("path_hour_id"):
            got, own = hours.loc[path_hour_id, grade_id], now[now.frequency_mhz.isin(expected)]
            assert got.best_frequency_mhz == now.frequency_mhz.iloc[0]
            assert got.hour_served == (now.bcr_pct.max() >= 75) == got.isna().shortfall
            hopeless = own.empty or own.bcr_pct.max() == 0 < now.bcr_pct.max()
            assert got.planned_frequency_mhz == (now if hopeless else own).frequency_mhz.iloc[0]
            assert hopeless == (got.shortfall == "short of the aim, and outside the plan")
    assert len(sizes) > 2 and hours.shortfall.nunique() >= 2


def test_too_long_a_search_names_the_circuit_and_the_cure(monkeypatch):
    monkeypatch.setattr(cover, "MAX_SUBSETS", 1)
    with pytest.raises(InputError, match=r"circuit '(rome|ottawa)'.*List fewer frequencies"):
        tables_of(study(), "planned_frequencies")
