from datetime import date

import pytest

from skywave.formats.studies import load_study
from skywave.schemas.errors import InputError
from skywave.schemas.study.places import Grid

STUDY = """\
months: 2027-01
r12: 70
frequencies_mhz: [6.1, 9.6]
stations:
  NO: {lat: 59.9, lon: 10.7}
  007: JN61
circuits:
  - {from: NO, to: 007}
"""
WORLD = "{from: NO, grid: {south: -90, north: 90, west: -180, east: 180, step_deg: %s}}"
LAUGHS = "a: &a [1, 1, 1, 1, 1, 1, 1, 1, 1, 1]\n" + "".join(
    f"{new}: &{new} [{', '.join([f'*{old}'] * 10)}]\n"
    for old, new in zip("abcdefgh", "bcdefghi", strict=True)
)


@pytest.fixture
def read(tmp_path):
    def reader(text, name="study.yaml", **options):
        (tmp_path / name).write_text(text)
        return load_study(tmp_path / name, **options).study

    return reader


@pytest.mark.parametrize("name", ["study.yaml", "study.yaml.txt", "study"])
def test_names_stay_as_written(read, name):
    assert read(STUDY, name).demands[0].names == ["NO-007"]


def test_months_count_from_the_given_day(read):
    study = read(STUDY.replace("2027-01", "current..next"), today=date(2027, 12, 31))
    assert list(map(str, study.months)) == ["2027-12", "2028-01"]


def test_merged_keys_give_way_to_own(read):
    study = read(STUDY + "  - &a {name: a, from: NO, to: 007, power_w: 5}\n  - {<<: *a, name: b}")
    assert [(c.name, c.power_w) for c in study.circuits[1:]] == [("a", 5), ("b", 5)]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("r12: 70", "r12: 70\nnosie: city", "line 3 .*Did you mean 'noise'"),
        ("r12: 70", "r12: 70\nr12: 80", "line 3: 'r12' is given twice"),
        ("r12: 70", "r12:", "line 2: 'r12' has no value"),
        ("r12: 70", "r12: .nan", "line 2 .*not a finite number"),
        ("r12: 70", "r12: 700", "line 2 .*300"),
        ("r12: 70\n", "", "line 7 .*r12 is not given"),
        ("9.6", "9600", r"line 3 \(frequencies_mhz > item 2\).*looks like kHz"),
        ("lat: 59.9", "lat: 99.9", r"line 5 \(stations > NO > lat\)"),
        ("to: 007", "to: 008", "line 8 .*Did you mean '007'"),
        ("to: 007", "to: 007, method: sg3", "line 8 .*Move it to the top"),
        ("to: 007", "to: 007, tx_antenna: a.13", "line 8 .*'a.13' was not found"),
        ("  007", "\t007", "line 6: .*spaces, not tabs"),
        ("[6.1, 9.6]", "[" * 50 + "]" * 50, "line 3: .*at most 40 levels"),
        ("[6.1, 9.6]", "[" * 100_000, "line 3: .*nesting"),
        ("[6.1, 9.6]", "&a [*a]", "line 3: .*aliases"),
        ("r12: 70\n", LAUGHS, "line 7: .*500,000 values repeated through aliases"),
        (STUDY, "- 1", "a study is keys with values"),
        (STUDY, "# nothing", "is empty"),
    ],
    ids=lambda value: value[:20],
)
def test_faults_name_their_line(read, old, new, message):
    with pytest.raises(InputError, match=rf"study\.yaml.*{message}"):
        read(STUDY.replace(old, new))


@pytest.mark.parametrize(
    ("areas", "months", "message"),
    [
        ([0.01], "1", "The grid has 648,054,001 points"),
        ([0.2, 0.2, 0.2], "1", "4,000,000 circuits"),
        ([0.2], "2027-01..2028-12", "the limit is 1,000,000,000"),
    ],
)
def test_sizes_are_refused_before_a_point_is_laid_out(read, monkeypatch, areas, months, message):
    monkeypatch.delattr(Grid, "axes")
    lines = "".join(f"  a{n}: {WORLD % step}\n" for n, step in enumerate(areas))
    with pytest.raises(InputError, match=message):
        read(f"{STUDY}areas:\n{lines}", month=months)


def test_an_unknown_kind_of_file_is_refused(read):
    with pytest.raises(InputError, match="the kind of file is not known"):
        read("Dear colleague,", "letter.doc")
