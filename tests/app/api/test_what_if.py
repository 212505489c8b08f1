"""Changes on top of a schedule, and schedules on their way in and out."""

import json
from datetime import date, time

import openpyxl
import pytest
import yaml
from helpers import view_of
from schedules import EXAMPLE, row, schedule_study

import skywave
from skywave.api.what_if import whatif, write_requirements
from skywave.formats.studies import load_study
from skywave.schemas.study import Study
from skywave.schemas.study.transmissions import transmissions

pytestmark = pytest.mark.filterwarnings("ignore::skywave.InputWarning")

EAST = {"site": "EAS", "azimuth": 300, "broadcaster": "TWO", "manager": "FMB"}
SOUTH = {"site": "SOU", "azimuth": 45, "broadcaster": "TRE", "manager": "FMB"}
PUBLISHED = (
    row(1),
    row(2, start="1900", stop="2000"),
    row(3, stop="2000", **EAST),
    row(4, khz=7300, **SOUTH),
    row(5, khz=7305, **EAST),
    row(6, khz=6105, **SOUTH),
)
CHANGES = [
    {"requirement": 1, "channel_khz": 7300},
    {"requirement": 3, "power_kw": 2.5, "bearing_deg": 290, "antenna_code": 2},
    {"requirement": 4, "start_utc": "18:30", "stop_utc": 1930},
    {"drop": 5},
    {"add": 7, "like": 6, "site": "NOR", "bearing_deg": 130, "channel_khz": 6095},
]
CHANGED = (
    row(1, khz=7300),
    row(2, khz=7300, start="1900", stop="2000"),
    row(3, stop="2000", **EAST | {"kw": 2.5, "azimuth": 290, "antenna": 2}),
    row(4, khz=7300, start="1830", stop="1930", **SOUTH),
    row(6, khz=6105, **SOUTH),
    row(7, khz=6095, **SOUTH | {"site": "NOR", "azimuth": 130}),
)


def study_file(folder, *rows, **settings):
    keys = json.loads(json.dumps(schedule_study(folder, *rows, **settings), default=str))
    (folder / "study.yaml").write_text(yaml.safe_dump(keys))
    return folder / "study.yaml"


def rows_of(study):
    return load_study(study).study.schedule.requirements


def test_the_answer_is_the_difference_of_two_whole_runs(tmp_path):
    pair = ["wanted_requirement", "interfering_requirement"]
    before, after = (
        view_of(schedule_study(tmp_path, *rows), "collisions").set_index(pair).lost_point_minutes
        for rows in (PUBLISHED, CHANGED)
    )
    found = whatif(study_file(tmp_path, *PUBLISHED, changes=CHANGES)).collisions.set_index(pair)
    assert set(found.index) == {*before.index, *after.index}
    for when, lost in (("before", before), ("after", after)):
        expected = lost.reindex(found.index, fill_value=0).tolist()
        assert found[f"lost_point_minutes_{when}"].tolist() == pytest.approx(expected, rel=1e-5)
    assert found.change[[(1, 3), (1, 4), (3, 6)]].tolist() == ["ends", "begins", "changes"]
    ended = found.loc[2, 3]
    assert (ended.wanted_frequency_khz_after, ended.interfering_site_name) == (7300, "Eastfield")


def test_a_run_of_the_changes_is_a_run_of_the_file_that_they_make(tmp_path):
    study = study_file(tmp_path, *PUBLISHED, changes=CHANGES)
    write_requirements(study, tmp_path / "new.txt")
    assert (tmp_path / "new.txt").read_bytes().decode() == "".join(f"{r}\r\n" for r in CHANGED)
    stored = Study.model_validate(load_study(study).study.as_json()).schedule.requirements
    typed = rows_of(schedule_study(tmp_path, *CHANGED))
    assert [one._replace(line=0) for one in stored] == [one._replace(line=0) for one in typed]


def test_the_command_names_stations_and_channels(cli):
    done = cli("whatif", EXAMPLE / "season.yaml", "--move", "102=6150")
    assert "102 Two Seas Radio, Eastfield" in done.stdout and "6100 to 6150" in done.stdout
    assert "2 end, 0 begin, 0 change" in done.stdout


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"requirement": 9, "power_kw": 1}, r"line \d+ .*item 1.*no requirement 9"),
        ({"requirement": 1}, "changes nothing"),
        ({"requirement": 1, "powr_kw": 1}, "Did you mean 'power_kw'"),
        ({"requirement": 1, "channel_khz": 6.15}, "frequency in kHz is '6.15'"),
        ({"requirement": 1, "site": "XXX"}, "not in the table of sites"),
        ({"requirement": 1, "zones": "1," * 20}, "zones.*does not fit the 30 columns"),
        ({"requirement": 1, "last_day": "01/02/2027"}, "is not clear"),
        ({"add": 2, "like": 1}, "has a requirement 2"),
        ({"add": 9, "channel_khz": 6000}, "Give start_utc, stop_utc"),
        ({"drop": 1, "power_kw": 1}, "dropped row has no fields"),
        ({"requirement": 1, "channel_khz": 6100}, "alter no row"),
    ],
)
def test_a_bad_change_is_refused_at_its_place(tmp_path, change, message):
    with pytest.raises(skywave.InputError, match=message):
        whatif(study_file(tmp_path, *PUBLISHED, changes=[change]))


@pytest.mark.parametrize(
    ("second", "joined"),
    [
        ({"start": "0100", "stop": "0200", "days": "1"}, True),
        ({"start": "0100", "stop": "0200", "days": "7"}, False),
        ({"start": "2200", "stop": "2330", "azimuth": 90}, True),
        ({"start": "0101", "stop": "0200"}, False),
        ({"start": "0100", "stop": "0200", "broadcaster": "TWO"}, False),
        ({"start": "0100", "stop": "0200", "first": "010227"}, False),
    ],
)
def test_rows_are_one_transmission_if_the_carrier_stays_on(tmp_path, second, joined):
    saturdays = row(1, start="2300", stop="0100", days="7", last="300127")
    rows = rows_of(schedule_study(tmp_path, saturdays, row(2, **second)))
    assert len(transmissions(rows)) == (1 if joined else 2)


def test_a_row_can_be_moved_alone(tmp_path):
    change = {"requirement": 1, "channel_khz": 6000, "alone": True}
    rows = rows_of(schedule_study(tmp_path, *PUBLISHED[:2], changes=change))
    assert [one.channel_khz for one in rows] == [6000, 6100]


def test_collisions_are_told_apart_by_who_is_in_them(tmp_path):
    rows = (row(1), row(2, azimuth=120), row(3, **EAST), row(4, **SOUTH))
    found = view_of(schedule_study(tmp_path, *rows), "collisions")
    kinds = found.set_index(["wanted_requirement", "interfering_requirement"]).collision_kind
    assert kinds[[(1, 2), (1, 3), (3, 4)]].tolist() == [
        "booked twice",
        "others",
        "own organisation",
    ]


@pytest.mark.parametrize(
    ("encoding", "end", "last"),
    [("latin-1", "\r\n", "\x1a"), ("utf-8-sig", "\n", ""), ("utf-16", "\r", "\r\r")],
)
def test_untouched_lines_go_out_byte_for_byte(tmp_path, encoding, end, last):
    def content(khz):
        moved = f"{row(1, khz=khz, language='Frç')}   6000  été  "
        lines = [moved, "; Málaga\xa0", "", "no row", moved, f"{row(2, **EAST)}  "]
        return (end.join(lines) + last).encode(encoding)

    study = study_file(tmp_path)
    (tmp_path / "requirements.txt").write_bytes(content(6100))
    write_requirements(study, tmp_path / "new.txt", {1: 11700})
    assert (tmp_path / "new.txt").read_bytes() == content(11700)


@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
def test_the_real_season_comes_back_from_a_sheet(shared, tmp_path, suffix):
    study = shared / "studies" / "season.yaml"
    write_requirements(study, tmp_path / f"part{suffix}", frequency_manager="FCC")
    keys = yaml.safe_load(study.read_text())
    keys["schedule"] = {key: study.parent / name for key, name in keys["schedule"].items()}
    own = [one._replace(line=0) for one in rows_of(keys) if one.frequency_manager == "FCC"]
    keys["schedule"]["requirements"] = tmp_path / f"part{suffix}"
    assert len(own) > 100 and [one._replace(line=0) for one in rows_of(keys)] == own


def test_a_sheet_is_read_as_people_fill_it_in(tmp_path):
    book = openpyxl.Workbook()
    headings = "FREQ,Start,Stop,CIRAF,LOC,Power (kW),AZIMUTH,ANT,DAYS,FDATE,TDATE,MOD,Req#"
    season = [date(2026, 10, 25), "27.03.2027"]
    for cells in (
        ["Winter"],
        headings.split(","),
        [6100, time(8), 930, "1, 2", "nor", 0.25, 130.0, 1, "23456.0", *season, "DRM", 7],
        [6100, 0, "24:00", 1, "XXX", 1, 0, 1, 1, 11126, None, "D", 8],
    ):
        book.active.append(cells)
    book.save(tmp_path / "rows.xlsx")
    first, second = rows_of(schedule_study(tmp_path, requirements=tmp_path / "rows.xlsx"))
    assert (first.number, first.line, first.slot_utc, first.zones) == (7, 3, "0800-0930", "1, 2")
    assert (first.power_kw, first.weekdays, first.modulation) == (0.25, "23456", "drm")
    assert (first.first_day, first.last_day) == (date(2026, 10, 25), date(2027, 3, 27))
    assert (second.slot_utc, second.first_day) == ("0000-2400", date(2026, 11, 1))
    assert "'XXX' is not in the table" in second.fault

    book.active["J3"] = "10/11/2026"
    book.save(tmp_path / "rows.xlsx")
    with pytest.raises(skywave.InputError, match=r"cell J3.*is not clear"):
        rows_of(schedule_study(tmp_path, requirements=tmp_path / "rows.xlsx"))


def test_a_schedule_is_predicted_at_half_past_unless_it_says_otherwise(tmp_path):
    def minute(**top):
        return load_study(schedule_study(tmp_path, row(), top=top)).study.hf_method.minute_past_hour

    assert (minute(), minute(minute_past_hour=0), minute(minute_past_hour=15)) == (30, 0, 15)
    stored = load_study(schedule_study(tmp_path, row())).study.as_json()
    assert stored.pop("minute_past_hour") == 30
    assert load_study(stored).study.hf_method.minute_past_hour == 0


@pytest.mark.parametrize(
    ("name", "months"), [("B26", "2026-11 2027-01 2027-03"), ("a27", "2027-04 2027-07 2027-10")]
)
def test_a_season_is_predicted_at_its_start_middle_and_end(tmp_path, name, months):
    study = load_study(schedule_study(tmp_path, row(last="301027"), months=name)).study
    assert " ".join(map(str, study.schedule_epochs)) == months
