"""The manual's walk through a season, and the pages that it writes, in Chromium."""

import re
import shlex
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
from browsing import Reader, data_in
from helpers import view_of
from playwright.sync_api import expect
from schedules import EXAMPLE, row, schedule_study

import skywave
from skywave.api.what_if import whatif
from skywave.cli import main
from skywave.flows.planning.coordination.arrivals import Predictor
from skywave.flows.planning.coordination.coverage_maps import coverage_maps
from skywave.formats.studies import load_study
from skywave.warehouse.store import Warehouse

pytestmark = pytest.mark.filterwarnings("ignore::skywave.InputWarning")

MANUAL = Path(__file__).parents[3] / "docs" / "coordination.md"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Where the manual's commands that run the season and write its reports have been run."""
    folder = tmp_path_factory.mktemp("walk")
    shutil.copytree(EXAMPLE, folder / "examples" / "season")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        patch.delenv("SKYWAVE_WAREHOUSE")
        for line in re.findall(r"^skywave (?:run|report) .*", MANUAL.read_text("utf-8"), re.M):
            patch.setattr(sys, "argv", [*shlex.split(line), *["--direct"] * (" run " in line)])
            with pytest.raises(SystemExit, match="0"):
                main()
    return folder


@pytest.fixture(scope="module")
def reader(browser, folder):
    reader = Reader(browser, folder / "one.html")
    yield reader
    assert reader.faults == []


def sql(folder, query):
    with skywave.open(folder / "skywave-warehouse") as catalog:
        return catalog.sql(query)


def trace(reader, chart, name):
    [found] = [one for one in reader.traces(chart) if one.get("name", "").startswith(name)]
    return found


def test_the_seasons_report_lists_every_collision_by_its_loss(browser, folder):
    reader = Reader(browser, folder / "season.html")
    lost = sql(folder, "from collisions order by lost_point_minutes desc").lost_point_minutes
    expect(reader.page.locator("#collisions tbody td:first-child")).to_have_text(
        [f"{one:.1f}" for one in lost]
    )
    assert reader.traces("worst-collisions")[0]["x"] == pytest.approx(list(lost), abs=0.051)
    assert reader.faults == []


def test_the_table_is_searched_filtered_and_sorted(reader):
    page = reader.page
    harmed = page.locator("#collisions tbody td:nth-child(2)")
    expect(page.locator("h1")).to_contain_text("Radio One World (ONE)")
    page.get_by_label("Search").fill("three 6105")
    expect(harmed).to_contain_text(["101 Radio One World", "105 Voice of the Three Rivers"])
    page.get_by_label("Search").fill("")
    reader.choose("collisions", Side="We cause harm")
    expect(harmed).to_contain_text(["102 ", "105 "])
    for order in (["102 ", "105 "], ["105 ", "102 "]):
        page.get_by_role("columnheader", name=re.compile("^Harmed")).first.click()
        expect(harmed).to_contain_text(order)
    reader.choose("collisions", Kind="Booked twice")
    expect(page.get_by_role("status")).to_have_text("0 of 4 collisions.")
    reader.choose("collisions", Kind="All", Side="All")


def test_a_collision_prints_as_one_page(reader, folder):
    page, sheet = reader.page, reader.page.locator("#sheet")
    page.locator("#collisions tbody tr", has_text=re.compile("102 Two.*101 Radio")).click()
    expect(reader.title("harmed")).to_contain_text("102 by 101")
    points = sql(
        folder,
        "from single_interference where service = '102' and interferer = '101' order by sir_db",
    ).query("bcr_pct >= 50")
    marked = trace(reader, "harmed", "Harmed points")
    assert sorted(marked["y"]) == sorted(points.query("ocr_pct < 50").rx_lat) != []
    worst = points.iloc[0]
    expect(sheet.locator("h4")).to_contain_text(f"{worst.rx_lon:.2f}°E, at 19:30 UTC")
    for title, value in (("ratio (S/I)", worst.sir_db), ("Interfering", worst.interference_dbw)):
        expected = f"{value:.1f}".replace("-", "−")
        expect(sheet.locator("tr", has_text=title)).to_contain_text(expected)
    [run] = Warehouse.at(folder / "skywave-warehouse").runs()
    expect(sheet).to_contain_text(run.fingerprint)

    page.evaluate("() => { window.print = () => {} }")
    page.get_by_role("button", name="Print this page").click()
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4"))) == 1
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4"))) > 1


def test_a_clear_channel_is_clear(reader, folder):
    clear = data_in(folder / "one.html")["collisions"]["party"]["clear"]
    assert set(clear) == {"101", "102", "105"}
    khz, cost = clear["102"][0]
    expect(reader.page.locator("#sheet tr", has_text="Clear channels")).to_contain_text(f"{khz:g}")
    assert cost == 0
    assert set(whatif(EXAMPLE / "season.yaml", {102: khz}).collisions.change) == {"ends"}


def test_the_chart_of_time_and_frequency_leads_to_a_rows_coverage(reader):
    ours = trace(reader, "time-frequency", "Our rows in a collision")
    assert (ours["base"], ours["x"], ours["y"]) == ([18], [2], [6100])
    assert trace(reader, "time-frequency", "Neighbours in a")["customdata"] == [102, 105]
    reader.choose("timetable", band="9400 to 9900 kHz")
    expect(reader.point_at("time-frequency", 11, 9600)).to_contain_text("107 Radio One World")
    reader.page.mouse.down()
    reader.page.mouse.up()
    expect(reader.title("coverage-together")).to_contain_text("9600 kHz")
    cells = reader.traces("coverage-together")[0]
    assert set(np.diff(cells["x"])) == set(np.diff(cells["y"])) == {2}
    assert trace(reader, "coverage-alone", "Test points")["y"] == [49, 51, 52, 50]


def test_a_map_has_the_runs_values_where_a_test_point_lies_on_its_grid(tmp_path):
    """The zone crosses the date line, and the interferers come and go."""
    (tmp_path / "points.txt").write_text(" 1  30S178E1   1\n 1  20S176W2   2\n 1  24S170E3   3\n")
    (tmp_path / "sites.txt").write_text("NOR A AAA 36S10 174E20\nEAS B BBB 17S40 168E20\n")
    rows = [
        row(1, azimuth=10, start="0730", stop="0900"),
        row(2, site="EAS", kw=5, start="0700", stop="0820"),
        row(3, site="EAS", kw=9, khz=6105, start="0810", stop="0840", days="246"),
    ]
    files = {"test_points": tmp_path / "points.txt", "sites": tmp_path / "sites.txt"}
    keys = schedule_study(tmp_path, *rows, **files)
    study = load_study(keys).study
    [found] = coverage_maps(Predictor(study, study.schedule), study.schedule.requirements[:1])
    points = view_of(keys, "requirement_points").query("requirement == 1")
    assert (points.ocr_pct < points.bcr_pct - 5).any() and len(found.lons) < 20
    for (lat, lon), own in points.groupby(["rx_lat", "rx_lon"]):
        cell = list(found.lats).index(lat), list(found.lons).index(lon % 360)
        for name in ("bcr_pct", "ocr_pct"):
            expected = np.average(own[name], weights=own.minutes)
            assert getattr(found, name)[cell] == pytest.approx(expected, abs=0.01)
