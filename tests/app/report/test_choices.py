"""Reports on part of a run, on a study's monthly runs, and on two runs."""

import shutil

import pandas as pd
import pytest
from browsing import Reader, chromium_path, data_in, launch
from helpers import small_study
from playwright.sync_api import expect, sync_playwright

import skywave
from skywave.warehouse.store import Warehouse

DIPOLE = {"type": "dipole", "height_m": 10}


@pytest.fixture(scope="module")
def monthly(tmp_path_factory):
    """January, March twice, and then May and July in one run."""
    folder = tmp_path_factory.mktemp("monthly") / "warehouse"
    for months, r12, power_kw in (
        ("2027-01", 60, 0.1),
        ("2027-03", 70, 5),
        ("2027-03", 70, 0.1),
        (["2027-05", "2027-07"], 80, 0.1),
    ):
        study = small_study(
            months=months,
            r12=r12,
            power_kw=power_kw,
            emission="SSB",
            tx_antenna=DIPOLE,
            circuits=[{"from": "london", "to": ["rome", "ottawa"]}],
            frequency_groups={"both": {"count": 2}},
        )
        skywave.run(study, warehouse=folder, direct=True)
    return folder


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield launch(playwright, chromium_path())


@pytest.fixture
def written(cli, tmp_path):
    def report(warehouse, *options):
        result = cli("report", *options, "-o", tmp_path / "r.html", "--warehouse", warehouse)
        assert result.returncode == 0, result.stderr
        return tmp_path / "r.html"

    return report


def test_a_report_is_kept_to_the_chosen_circuits_areas_and_months(everything, written):
    data = data_in(written(everything, "--circuit", "rome", "--area", "night", "--month", "July"))
    assert data["circuits"]["circuits"]["circuit"] == ["rome"]
    assert [area["area"] for area in data["maps"]["areas"]] == ["night"]
    assert data["epochs"]["month"] == [7]
    assert (
        set(data["circuits"]["cells"]["epoch_id"]) == {*data["maps"]["areas"][0]["epochs"]} == {1}
    )
    assert len(data["networks"]["links"]["circuit"]) == 2
    assert (data["lfmf"], data["interference"], data["trend"]) == (None, None, None)

    data = data_in(written(everything, "--area", "towns", "--no-borders"))
    assert (data["circuits"], data["networks"], data["borders"]) == (None, None, None)


@pytest.mark.parametrize(
    ("options", "cure"),
    [("--circuit rom", "'rome'"), ("--area town", "'towns'"), ("--month 3", "2027-01, 2027-07")],
)
def test_a_choice_that_the_run_lacks_names_the_cure(cli, everything, options, cure):
    result = cli("report", *options.split(), "--warehouse", everything)
    assert result.returncode == 2
    assert cure in result.stderr


def test_the_trend_the_two_runs_and_the_best_frequencies(browser, monthly, written):
    run_ids = [run.run_id for run in Warehouse.at(monthly).runs()]
    reader = Reader(browser, written(monthly, run_ids[2], "--against", run_ids[1]))
    with skywave.open(monthly) as catalog:
        means = catalog.sql(
            "select month, avg(best_bcr_pct) as pct from adaptive_receptions "
            "where circuit = 'london-rome' group by all order by all"
        )
        sets = catalog.sql("from frequency_sets where run_id = ? order by set_size", [run_ids[2]])
    reader.choose("trend", subject="london-rome")
    expect(reader.title("trend-means")).to_contain_text("london-rome")
    [line] = reader.traces("trend-means")
    assert line["x"] == ["January 2027", "March 2027", "May 2027", "July 2027"]
    assert (line["name"], line["y"]) == (
        "R12 60 to 80",
        pytest.approx(list(means["pct"]), abs=1e-3),
    )

    reader.choose("comparison", subject="london-rome", quantity="Signal-to-noise ratio")
    reader.choose("comparison", frequency="7.3 MHz")
    # 100 W against 5 kW.
    expect(reader.page.locator("#comparison .note")).to_contain_text("17.0 dB lower")
    own, other = reader.traces("two-runs")
    assert [db + 16.99 for db in own["y"]] == pytest.approx(other["y"], abs=0.01)

    drawn = reader.traces("set-sizes")[1]["y"]
    assert drawn == pytest.approx(list(sets["set_reliability_pct"]), abs=0.051)
    expect(reader.page.locator("#circuits")).to_contain_text("47 dB in 1 Hz (ITU-R F.339-8")
    expect(reader.page.locator("#snr .cbaxis text")).to_contain_text(["−40", "0", "+40"])
    assert reader.faults == []


def test_odd_months_are_listed_and_labels_fit_a_phone(browser, written, tmp_path):
    folder = tmp_path / "warehouse"
    months = ["jan", "mar", "may", "jun", "jul", "nov"]
    skywave.run(small_study(months=months, hours_utc=12), warehouse=folder, direct=True)
    page = Reader(browser, written(folder)).page
    expect(page.locator("#summary")).to_contain_text("January, March, May to July, November · ")
    page.set_viewport_size({"width": 360, "height": 700})
    page.wait_for_function(
        """[...document.querySelectorAll(".gtitle, .xtitle, .legendtext, .annotation-text")]
            .every(label => label.getBoundingClientRect().right <= 352)"""
    )
    expect(page.locator("#reliability .gtitle")).to_contain_text("required S/N 10.0 dB")


def test_a_trend_says_which_run_it_could_not_read(monthly, written, tmp_path):
    store = Warehouse.at(shutil.copytree(monthly, tmp_path / "warehouse"))
    store.file_of(store.runs()[0].parts_of("circuit_reliability")[0]).unlink()
    data = data_in(written(store.root))
    assert set(data["trend"]["values"]["month"]) == {3, 5, 7}
    assert "The trend lacks 2027-01" in data["left_out"][0]


def test_an_export_of_all_months_takes_each_from_its_newest_run(cli, monthly, tmp_path):
    options = ("--all-months", "--circuit", "london-rome", "--warehouse", monthly)
    assert cli("export", tmp_path / "all", *options).returncode == 0
    rows = pd.read_csv(tmp_path / "all" / "predictions.csv")
    first, _, second, third = (run.run_id for run in Warehouse.at(monthly).runs())
    assert dict(zip(rows["month"], rows["run_id"], strict=True)) == {
        1: first, 3: second, 5: third, 7: third,
    }  # fmt: skip
    assert (len(rows), set(rows["circuit"])) == (4 * 4 * 3, {"london-rome"})
    refused = cli("export", tmp_path / "snr.csv", "--table", "snr", *options)
    assert "cannot write snr" in refused.stderr


def test_an_antennas_pattern_is_printed_and_plotted(cli, browser, tmp_path):
    # Half a wavelength above the ground, a dipole's lobe lies near 30°, with a null overhead.
    options = ("--frequency", "15", "--format", "csv", "-o", tmp_path / "dipole.html")
    header, row = cli("antenna", "{type: dipole, height_m: 10}", *options).stdout.splitlines()
    gains = dict(zip(header.split(","), map(float, row.split(",")), strict=True))
    assert 26 <= gains["at_elevation_deg"] <= 30
    assert 6.5 < gains["highest_dbi"] < 8.5
    assert gains["dbi_at_90_deg"] < 0
    reader = Reader(browser, tmp_path / "dipole.html")
    [upward], [around] = reader.traces("elevation-pattern"), reader.traces("azimuth-pattern")
    assert upward["r"] == upward["r"][::-1]
    assert max(upward["r"]) == around["r"][0] == gains["highest_dbi"] > around["r"][90] + 6
    assert reader.faults == []
