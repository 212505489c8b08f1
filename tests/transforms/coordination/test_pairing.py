"""Who is on the air with whom, against a walk through every minute."""

import random
from collections import Counter, defaultdict
from datetime import date, datetime, timedelta

import pytest
from schedules import row, schedule_study

from skywave.flows.planning import plan
from skywave.formats.studies import load_study

MONTHS = {(2026, 12), (2027, 1)}


def planned(folder, *rows, **keys):
    tables = plan(load_study(schedule_study(folder, *rows, **keys)).study).run_tables
    numbers = tables["requirements"].requirement.to_numpy()
    pairs = tables["requirement_pairs"].assign(
        wanted=lambda t: numbers[t.wanted_requirement_id.to_numpy(int)],
        other=lambda t: numbers[t.interfering_requirement_id.to_numpy(int)],
        month=lambda t: tables["epochs"].month.to_numpy()[t.epoch_id.to_numpy(int)],
    )
    return tables, pairs


def minutes_on_air(start, length, days, first, last):
    minutes = set()
    for offset in range((last - first).days + 1):
        day = datetime.combine(first + timedelta(offset), datetime.min.time())
        if str(int(f"{day:%w}") + 1) in days:
            minutes |= {day + timedelta(minutes=start + n) for n in range(length)}
    return {minute for minute in minutes if (minute.year, minute.month) in MONTHS}


def random_schedule(seed):
    """Rows crowded round midnight and New Year, and each one's channel and minutes."""
    rng, rows, truth = random.Random(seed), [], {}
    for number in range(1, 46):
        start = rng.choice([0, 1380, rng.randrange(1440), rng.randrange(1300, 1440)])
        length = rng.choice([1440 - start, rng.randint(1, 200), rng.randint(1, 1439)])
        stop = start + length - 1440 * (start + length > 1440)
        days = "".join(sorted(rng.sample("1234567", rng.randint(1, 7))))
        first = rng.choice([date(2026, 11, 26), date(2026, 12, 26), date(2027, 1, 27)])
        first += timedelta(rng.randrange(7))
        last, khz = first + timedelta(rng.randrange(10)), 6100 + 5 * rng.randrange(7)
        times = {
            "start": f"{start // 60:02}{start % 60:02}",
            "stop": f"{stop // 60:02}{stop % 60:02}",
        }
        dates = {"first": f"{first:%d%m%y}", "last": f"{last:%d%m%y}"}
        rows.append(row(number, khz=khz, days=days, zones="2", **times, **dates))
        truth[number] = khz, minutes_on_air(start, length, days, first, last)
    return rows, truth


@pytest.mark.parametrize("seed", range(3))
def test_pairs_and_situations_agree_with_every_minute(tmp_path, seed):
    rows, truth = random_schedule(seed)
    tables, pairs = planned(tmp_path, *rows, months=["2026-12", "2027-01"])

    overlaps, together = defaultdict(list), Counter()
    for wanted, (khz, minutes) in truth.items():
        near = [n for n, (its, _) in truth.items() if n != wanted and abs(its - khz) <= 20]
        for minute in minutes:
            others = frozenset(n for n in near if minute in truth[n][1])
            together[wanted, minute.month, minute.hour, others] += 1
            for other in others:
                overlaps[wanted, other, minute.month].append(minute)

    assert len(overlaps) > 40
    assert {
        (p.wanted, p.other, p.month): (p.overlap_minutes, p.overlap_days, p.monthly_overlap_minutes)
        for p in pairs.itertuples()
    } == {
        key: (len({m.time() for m in shared}), len({m.day for m in shared}), len(shared))
        for key, shared in overlaps.items()
    }

    members = defaultdict(set)
    for situation, interferer in tables["situation_interferers"].to_numpy():
        members[situation].add(int(tables["interferers"].interferer[interferer]))
    service, month = tables["services"].service.tolist(), tables["epochs"].month.tolist()
    assert together == {
        (int(service[s.service_id]), month[s.epoch_id], s.hour_utc, frozenset(members[s.Index])): (
            s.minutes
        )
        for s in tables["situations"].query("interferer_id.isna()").itertuples()
    }
    used = tables["requirements"].query("status == 'used'").requirement
    assert set(used) == {number for number, (_, minutes) in truth.items() if minutes}


def test_new_years_eve_runs_into_friday_the_first(tmp_path):
    eve = row(1, start="2330", stop="0020", days="5", first="311226", last="311226")
    _, pairs = planned(
        tmp_path, eve, row(2, start="0000", stop="0100", days="6"), row(3, start="0000", days="5")
    )
    assert pairs[["wanted", "other", "monthly_overlap_minutes"]].to_numpy().tolist() == [
        [1, 2, 20],
        [2, 1, 20],
    ]


def test_a_month_with_nothing_on_the_air_has_no_pairs(tmp_path):
    slot = {"start": "1000", "stop": "1100", "first": "010127", "last": "100127"}
    months = ["2026-12", "2027-01", "2027-02"]
    _, pairs = planned(tmp_path, row(1, **slot), row(2, **slot), months=months)
    assert pairs[["wanted", "other", "month", "monthly_overlap_minutes"]].to_numpy().tolist() == [
        [1, 2, 1, 600],
        [2, 1, 1, 600],
    ]


@pytest.mark.parametrize(
    ("start", "stop", "minutes_by_hour"),
    [
        ("1000", "1100", {10: 60}),
        ("1005", "1025", {10: 20}),
        ("1050", "1201", {10: 10, 11: 60, 12: 1}),
        ("2300", "2400", {23: 60}),
        ("2300", "0000", {23: 60}),
    ],
)
def test_a_slot_touches_the_clock_hours_that_it_has_minutes_in(
    tmp_path, start, stop, minutes_by_hour
):
    situations = planned(tmp_path, row(start=start, stop=stop))[0]["situations"]
    assert dict(zip(situations.hour_utc, situations.minutes / 31, strict=True)) == minutes_by_hour


def test_protection_follows_the_spacing_and_the_wanted_modulation(tmp_path):
    rows = [row(1), row(2, khz=6107, modulation="N"), row(3, khz=6120), row(4, khz=6141)]
    tables, _ = planned(tmp_path, *rows, drm={"relative_protection_db": {10: -20}})
    found = tables["interferers"].assign(
        wanted=lambda t: tables["services"].service.to_numpy()[t.service_id]
    )
    assert found.set_index(["wanted", "interferer"]).relative_protection_db.to_dict() == (
        pytest.approx(
            {
                ("1", "2"): -15.8,
                ("1", "3"): -54,
                ("2", "1"): -14,
                ("3", "1"): -54,
                ("3", "2"): -43.4,
            }
        )
    )
