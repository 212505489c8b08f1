"""Reading schedules: every row is accounted for, whatever is wrong with it."""

import json
from collections import Counter
from datetime import date

import pytest
from cases import CASES
from schedules import EXAMPLE, row, schedule_study

import skywave
from skywave.formats.hfcc.tables import read_test_points
from skywave.formats.studies import load_study
from skywave.schemas.errors import InputError, InputWarning
from skywave.schemas.study import Study
from skywave.schemas.study.requirements import CirafPoint, Zones


def read(folder, *rows, **keys):
    return load_study(schedule_study(folder, *rows, **keys)).study.schedule


def test_a_row_is_read_by_its_columns(tmp_path):
    line = row(
        4347, start="2130", stop="0015", slew=-15, design=7000, days="1 3   7", language="Fré"
    )
    schedule = read(tmp_path, "; a comment", "", line + "      notes")
    [found] = schedule.requirements
    assert (found.number, found.line, found.channel_khz, found.language) == (4347, 3, 6100, "Fré")
    assert (found.start_min, found.stop_min, found.weekdays) == (1290, 15, "137")
    assert (found.first_day, found.last_day) == (date(2026, 10, 25), date(2027, 3, 27))
    assert schedule.sites == {"NOR": (54.5, -2.25)}
    model = schedule.antennas[found.antenna]
    assert (found.bearing_deg, model.slew_deg, model.design_frequency_mhz) == (130, -15, 7)


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        (row(2, khz=1500), "frequency in kHz is '1500'"),
        (row(2, khz="nan"), "frequency in kHz is 'nan'"),
        (row(2, start="1860"), "time is '1860'"),
        (row(2, stop="2401"), "time is '2401'"),
        (row(2, stop="1800"), "starts and stops at the same time"),
        (row(2, zones="1,99"), "Zone 99 has no test points"),
        (row(2, zones="3-1"), "'3-1' is no zone"),
        (row(2, zones=""), "names no zone"),
        (row(2, site="XYZ"), "site 'XYZ' is not in the table"),
        (row(2, kw=0), "power in kW is '0'"),
        (row(2, azimuth=361), "azimuth is '361'"),
        (row(2, azimuth=""), "azimuth is ''"),
        (row(2, slew=60), "slew_deg is 60"),
        (row(2, antenna=77), "antenna '77' is not in the table"),
        (row(2, antenna=9), "no dimensions to model"),
        (row(2, days="18"), "days are '18'"),
        (row(2, days=""), "days are ''"),
        (row(2, last="290227"), "date is '290227'"),
        (row(2, last="270326"), "ends on 2026-03-27, before"),
        (row(2, modulation="X"), "modulation is 'X'"),
        (row(2, design=150), "design_frequency_mhz is 0.15"),
        (" " + row(2), "Column 6 should be blank"),
        (row(2).replace(" ", "\t"), "has a tab"),
        (row(2)[:90], "ends at column 90"),
        (row(1), "repeats line 1"),
    ],
)
def test_a_bad_row_is_set_aside_with_its_reason(tmp_path, line, reason):
    with pytest.warns(InputWarning, match="1 of 3 rows are set aside.*Line 2"):
        faults = [one.fault for one in read(tmp_path, row(1), line, row(3)).requirements]
    assert reason in faults[1] and faults[0] == faults[2] == ""


def test_numbers_that_are_taken_or_missing_are_made_distinct(tmp_path):
    rows = [row(7), row(7, khz=7300), row(7, khz=9600), row(""), row("", khz=7300)[:93]]
    found = read(tmp_path, *rows).requirements
    assert [one.number for one in found] == [7, 100_007, 200_007, 100_004, 100_005]
    assert found[1].note == "an earlier row has the number 7"
    assert "modulation is blank" in found[4].note


def test_a_submission_without_numbers_is_numbered_by_its_lines(tmp_path):
    found = read(tmp_path, "; B26 AAA 01-AUG-2026", row(""), row("", khz=7300)).requirements
    assert [one.number for one in found] == [2, 3]


@pytest.mark.parametrize(
    ("above", "first", "last"),
    [
        ("; B26 AAA 01-AUG-2026", date(2026, 10, 25), date(2027, 3, 28)),
        (";a27 AAA", date(2027, 3, 28), date(2027, 10, 31)),
        (row(9, first="011226", last="311226"), date(2026, 10, 25), date(2027, 3, 28)),
    ],
)
def test_blank_dates_are_the_whole_season(tmp_path, above, first, last):
    rows = row(1, first="", last=""), row(2, first="")[:79], row(3, first="280327", last="")
    *_, blank, short, half = read(tmp_path, above, *rows, months="2027-03").requirements
    assert (blank.first_day, blank.last_day) == (short.first_day, short.last_day) == (first, last)
    assert (half.first_day, half.last_day) == (date(2027, 3, 28), last)
    assert "blank dates are taken from the season" in blank.note


def test_blank_dates_need_a_season(tmp_path):
    with pytest.raises(InputError, match="start the file with a line such as `; B26`"):
        read(tmp_path, row(first="", last=""))


def test_alternatives_and_a_blank_manager(tmp_path):
    [found] = read(tmp_path, row(manager="") + "    6110     7 other").requirements
    assert (found.alternatives, found.frequency_manager) == ((6110, 7), "AAA")
    assert "alternative 'other'" in found.note


def test_a_row_that_asks_for_a_band_is_kept_as_wanting_a_channel(tmp_path):
    with pytest.warns(InputWarning, match="1 of 2 rows ask for a band.*suggest 2"):
        skywave.run(CASES / "band_row" / "study.yaml", warehouse=tmp_path, direct=True)
    with skywave.open(tmp_path) as catalog:
        rows = catalog.sql("select status, note from requirements order by line")
        assert catalog.verify().ok
    assert list(rows["status"]) == ["wants a channel", "used"]
    assert "a channel in the 15 MHz band" in rows["note"][0]


@pytest.mark.parametrize(
    ("mhz", "low_khz"),
    [(6, 5900), (7, 7200), (11, 11600), (12, 11600), (17, 17480), (19, 18900), (26, 25670)],
)
def test_a_band_goes_by_its_megahertz(tmp_path, mhz, low_khz):
    schedule = read(tmp_path, row())
    assert schedule.band_called(mhz)[0] == low_khz and schedule.band_called(5) is None


def test_an_antenna_far_off_its_design_frequency_is_noted():
    far, cut = load_study(CASES / "off_design" / "study.yaml").study.schedule.requirements
    assert "2.16 times its design frequency of 10,000 kHz" in far.note and not cut.note


@pytest.mark.parametrize("command", ["check", "run"])
def test_a_schedule_by_itself_is_told_what_else_it_needs(cli, command):
    done = cli(command, CASES / "band_row" / "req.txt")
    assert done.returncode == 2 and "is a broadcast schedule" in done.stderr
    assert all(f"{key}: " in done.stderr for key in ("r12", "sites", "antennas", "test_points"))


def test_a_design_frequency_in_mhz_is_used_and_noted(tmp_path):
    [found] = read(tmp_path, row(khz=9500, design=9.6)).requirements
    assert (found.design_khz, found.note) == (9600, "its design frequency is taken as MHz")


def test_azimuth_0_is_north_only_for_a_beam(tmp_path):
    rows = [row(n, azimuth=0, antenna=n) for n in (1, 3, 4)]
    beam, quadrant, crossed = read(tmp_path, *rows).requirements
    assert (beam.bearing_deg, quadrant.bearing_deg, crossed.bearing_deg) == (0, None, None)
    assert not quadrant.antenna_note and "taken as a quadrant" in crossed.antenna_note


@pytest.mark.parametrize(
    ("written", "places", "noted"),
    [
        ("18", [0, 1, 2], False),
        ("18S", [1, 2], False),
        ("18se, 19", [1, 3], False),
        ("18 - 19,", [0, 1, 2, 3], False),
        ("18NW", [0], True),
        ("19E", [3], True),
    ],
)
def test_zones(written, places, noted):
    parts = [(18, "N"), (18, "SE"), (18, "SW"), (19, "")]
    found, notes = Zones([CirafPoint(n, *part, 0, 0) for n, part in enumerate(parts)]).find(written)
    assert (found, bool(notes)) == (places, noted)


def test_a_bad_site_matters_only_to_the_rows_that_use_it(tmp_path):
    sites = tmp_path / "sites.txt"
    sites.write_text("NOR A 5S30 02E15\nEAS B 41N70 031E20\nSOU C 1N00 1E00\nSOU D 2N00 1E00\n")
    with pytest.warns(InputWarning):
        schedule = read(tmp_path, row(1), row(2, site="EAS"), row(3, site="SOU"), sites=sites)
    assert schedule.sites == {"NOR": (-5.5, 2.25)}
    assert "Correct line 2" in schedule.requirements[1].fault
    assert "differs in lines 3 and 4" in schedule.requirements[2].fault


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"months": "2027-07"}, "No requirement is on the air.*2026-10-25 to 2027-03-27"),
        ({"months": "January"}, "write months as 2027-01"),
        ({"sites": None}, "give sites as the name of a file"),
        ({"sites": EXAMPLE / "antennas.txt"}, "schedule > sites.*has no site"),
        ({"antennas": EXAMPLE / "sites.txt"}, "has no antenna"),
        ({"test_points": EXAMPLE / "sites.txt"}, "line 4: .* is no test point"),
        ({"requirements": EXAMPLE / "sites.txt"}, "no row that can be used. Line 4"),
        ({"required_sir": 3}, "Did you mean 'required_sir_db'"),
        ({"top": {"required_snr_db_hz": 70}}, "a required_snr_db of its own"),
        ({"bands_khz": [[6200, 5900]]}, "lower edge"),
        ({"top": {"rx_antenna": "HR 2/2/0.5"}}, "rx_antenna: .*Give it a bearing_deg"),
    ],
)
def test_a_schedule_that_cannot_be_used_is_refused(tmp_path, keys, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, row(), **keys)


def test_the_stored_study_stands_alone(tmp_path):
    keys = schedule_study(tmp_path, row(slew=15), top={"required_snr_db": 30}, required_sir_db=20)
    study = load_study(keys, month="2026-12").study
    assert (study.schedule.required_snr_db, study.schedule.bandwidth_hz) == (30, 4000)
    written = json.loads(json.dumps(study.as_json()))
    for again in (Study.model_validate(written), load_study(written).study):
        assert again.schedule.model_dump() == study.schedule.model_dump()


@pytest.mark.parametrize("issue", ["A26all00.TXT", "A26all00_09jul.TXT"])
def test_every_row_of_a_real_season_is_sound(shared, issue):
    folder = shared / "data"
    files = {
        "requirements": folder / "hfcc" / issue,
        "sites": folder / "hfcc" / "site.txt",
        "antennas": folder / "hfcc" / "antenna.txt",
        "test_points": folder / "ciraf" / "cirafp.911",
    }
    schedule = load_study({"name": "a", "months": "2026-07", "r12": 60, "schedule": files})
    schedule = schedule.study.schedule
    lines = files["requirements"].read_bytes().splitlines()
    assert Counter(one.fault for one in schedule.requirements) == {
        "": sum(not line.startswith(b";") for line in lines)
    }
    numbers = [schedule.test_points[place].number for place in schedule.zones.find("28NW,37N")[0]]
    assert numbers == [*range(299, 304), *range(447, 457)]
    assert read_test_points(folder / "ciraf" / "ciraf.geo") == list(schedule.test_points)
