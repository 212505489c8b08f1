"""The operators' sheet, as Chromium shows and prints it."""

import re
import shutil

import pytest
from browsing import chromium_path, launch
from playwright.sync_api import expect, sync_playwright

import skywave
from skywave.api.monthly_summary import write_closing_files
from skywave.warehouse.store import Warehouse

HOSTILE = "<b>$pages</b>"
STATIONS = {
    "juba": {"place": "4.85N 31.6E", "noise": "city"},
    "bor": "6.21N 31.56E",
    "wau": "7.7N 27.99E",
    "malakal": "9.53N 31.66E",
    "kapoeta south": "4.77N 33.59E",
    HOSTILE: "4.09N 30.68E",
}


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    """Fifteen links, which is as many as a page holds."""
    study = {
        "name": HOSTILE,
        "months": ["2027-01", "2027-03"],
        "r12": [10, 70, 140],
        "frequencies_mhz": [3.2, 7.9, 13.2915, 25],
        "power": "125 W",
        "grades": {"voice": {"emission": "SSB"}, "text": {"required_snr_db": -25}},
        "planning": False,
        "time_zone": "Africa/Juba",
        "stations": STATIONS,
        "circuits": [{"mesh": list(STATIONS)}],
    }
    folder = tmp_path_factory.mktemp("sheet") / "warehouse"
    skywave.run(study, warehouse=folder, direct=True)
    return folder


@pytest.fixture(scope="module")
def page():
    with sync_playwright() as playwright:
        yield launch(playwright, chromium_path()).new_page()


@pytest.fixture
def show(cli, warehouse, page, tmp_path):
    def opened(*options):
        result = cli("sheet", *options, "-o", tmp_path / "sheet.html", "--warehouse", warehouse)
        assert result.returncode == 0, result.stderr
        page.goto((tmp_path / "sheet.html").as_uri())
        return page

    return opened


def frequencies(row):
    cells = row.locator("td").evaluate_all("all => all.map(td => td.firstChild.data)")
    return [None if text == "–" else float(text.strip("()")) for text in cells]


def test_a_month_is_one_page_of_a4_with_every_station_and_no_figure_cut(show):
    page = show()
    boxes = re.findall(rb"/MediaBox \[0 0 (\d+)\S* (\d+)", page.pdf(prefer_css_page_size=True))
    assert boxes == [(b"841", b"594")] * 2
    expect(page.locator("h1").first).to_have_text(f"{HOSTILE}: frequencies in MHz for January 2027")
    expect(page.locator("section").first.locator("tbody")).to_have_count(15)
    for station in STATIONS:
        expect(page.locator("section").first.locator("tbody", has_text=station)).to_have_count(5)
    cut = "all => all.filter(cell => cell.scrollWidth > cell.clientWidth).length"
    assert page.locator("td, th").evaluate_all(cut) == page.locator("b").count() == 0


@pytest.mark.parametrize(
    ("options", "r12", "grade", "listed"),
    [
        ("", 70, "voice", [3.2, 7.9, 13.2915, 25]),
        ("--r12 10 --grade text --frequency 7.9,25", 10, "text", [7.9, 25]),
    ],
)
def test_it_gives_the_two_best_frequencies_of_the_weaker_way_up_to_the_hpf(
    show, warehouse, options, r12, grade, listed
):
    page = show("--month", "January", "--time-zone", "UTC", *options.split())
    with skywave.open(warehouse) as catalog:
        rows = catalog.sql(
            "select hour_utc, p.frequency_mhz as mhz, min(hpf_mhz) as hpf, min(r.bcr_pct) as bcr, "
            "min(snr_db) as snr from predictions p "
            "join circuit_reliability r using (prediction_id) "
            "join grades using (grade_id) where circuit in ('juba-wau', 'wau-juba') and month = 1 "
            "and r12 = ? and grade = ? group by all order by bcr desc, snr desc",
            [r12, grade],
        ).query("mhz in @listed")
    assert len(rows.query("mhz > hpf and bcr > 0"))
    usable = rows.query("mhz <= hpf and bcr >= 1")
    ranked = [[*usable["mhz"][usable["hour_utc"] == hour], None, None] for hour in range(24)]
    link = page.locator("tbody", has_text="juba ⇄ wau").locator("tr")
    for rank, row in enumerate(link.all()):
        assert frequencies(row) == [hour[rank] for hour in ranked]
    best = usable.groupby("hour_utc")["bcr"].max()
    expect(link.first.locator(".good")).to_have_count(int((best >= 90).sum()))
    expect(page.locator("section")).to_contain_text(f"for {grade}, at a smoothed")
    expect(page.locator("section")).to_contain_text(f"(R12) of {r12}")


@pytest.mark.parametrize(
    ("options", "local", "utc", "changes"),
    [
        ((), "00", 22, False),
        (("--time-zone", "asia/kathmandu"), "00:45", 19, False),
        (("--time-zone", "UTC-03:30"), "00:30", 4, False),
        (("--time-zone", "Europe/Zurich"), "00", 23, True),
    ],
)
def test_local_time_starts_the_day_at_midnight(show, options, local, utc, changes):
    chosen = ("--month", "2027-03", "--station", "bor")
    in_utc = frequencies(show(*chosen, "--time-zone", "UTC").locator("tbody tr").first)
    page = show(*chosen, *options)
    expect(page.locator("thead th:nth-child(2)")).to_have_text([local, f"{utc:02}"])
    expect(page.locator("tbody")).to_have_count(5)
    assert frequencies(page.locator("tbody tr").first) == in_utc[utc:] + in_utc[:utc]
    assert ("clocks change on 28 March 2027" in page.inner_text("section")) == changes


def test_a_monthly_run_leaves_it_and_one_way_circuits_stand_alone(small_warehouse, tmp_path):
    store = Warehouse.at(shutil.copytree(small_warehouse, tmp_path / "warehouse"))
    sheet = write_closing_files(store, store.runs()[-1]).with_name("sheet.html")
    assert "london → rome" in sheet.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("options", "cure"),
    [
        ("--time-zone Juba", "Did you mean 'Africa/Juba'"),
        ("--frequency 5", "Use one of: 3.2, 7.9, 13.2915, 25"),
        ("--r12 50", "Use one of: 10, 70, 140"),
        ("--station wao", "Did you mean 'wau'"),
        ("--grade voise", "Did you mean 'voice'"),
        ("--month feb", "Use one of: 2027-01, 2027-03"),
        ("--output study.yaml", "ends in .html"),
    ],
)
def test_bad_options_name_the_cure(cli, warehouse, options, cure):
    result = cli("sheet", *options.split(), "--warehouse", warehouse)
    assert result.returncode == 2
    assert cure in " ".join(result.stderr.split())
