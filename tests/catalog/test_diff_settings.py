from schedules import row, schedule_study

from skywave.catalog.diff.settings import differences
from skywave.formats.studies import load_study
from skywave.text import difference


def changes(before, after):
    return [(one.name, one.before, one.after) for one in differences(before, after)]


def test_a_long_list_is_told_by_its_rows_and_fields():
    circuits = [{"name": f"c{number}", "power_kw": 1} for number in range(2000)]
    changed = [*circuits[1:1500], {"name": "c1500", "power_kw": 2}, *circuits[1501:]]
    assert changes({"circuits": circuits}, {"circuits": changed}) == [
        ("circuits.c0", '{"name": "c0", "power_kw": 1}', None),
        ("circuits.c1500.power_kw", "1", "2"),
    ]


def test_rows_without_names_keep_their_places_when_one_is_added_above():
    rows = [{"lat": lat} for lat in (1, 2, 3)]
    assert changes({"points": rows}, {"points": [{"lat": 0}, *rows[:2], {"lat": 4}]}) == [
        ("points.3.lat", "3", "4"),
        ("points.1 (new)", None, '{"lat": 0}'),
    ]


def test_a_long_list_of_values_is_told_by_those_that_changed():
    assert changes({"r12": [*range(30)]}, {"r12": [*range(29), 50]}) == [("r12.30", "29", "50")]


def test_a_schedule_is_told_by_requirement_and_field(tmp_path):
    before, after = (
        load_study(schedule_study(tmp_path, *rows)).study.as_json()
        for rows in ([row(6), row(7), row(8)], [row(7, khz=6150), row(8)])
    )
    gone, moved = changes(before, after)
    assert (gone[0], gone[2]) == ("schedule.requirements.6", None)
    assert moved == ("schedule.requirements.7.channel_khz", "6100.0", "6150.0")


def test_many_new_rows_without_names_are_counted_and_a_changed_one_is_shown():
    before = [{"hour": hour, "field": 30} for hour in range(6)]
    after = [{"hour": 0, "field": 31}, *before[1:], *({"hour": hour} for hour in range(6, 11))]
    lines = difference._settings(list(differences({"readings": before}, {"readings": after})))
    changed, added = (line.split() for line in lines[2:])
    assert changed == ["readings.1.field", "30", "31"]
    assert (added[0], added[2:]) == ("readings", ["5", "new", "rows"])


def test_many_new_or_withdrawn_rows_are_counted_and_named():
    before = [{"name": name, "power_kw": 1} for name in "abcdex"]
    after = [{"name": name, "power_kw": 2} for name in "xpqrs"]
    lines = difference._settings(list(differences({"sites": before}, {"sites": after})))
    assert [" ".join(line.split()) for line in lines[2:]] == [
        "sites 5 rows, now gone: a, b, c, d, e –",
        "sites.x.power_kw 1 2",
        "sites – 4 new rows: p, q, r, s",
    ]
