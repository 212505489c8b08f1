"""`skywave reconcile`, against ITURHFProp's own figures."""

import json
from pathlib import Path

import pandas as pd
import pytest
from browsing import chromium_path, launch
from helpers import small_study, view_of
from playwright.sync_api import sync_playwright

from skywave.api.reconcile import reconcile
from skywave.flows.attribution import CAUSES
from skywave.formats.studies import load_study
from skywave.report.waterfall import write_waterfall

pytestmark = pytest.mark.filterwarnings("ignore::skywave.InputWarning")

REPOSITORY = Path(__file__).parents[3]
INPUT, REPORT = REPOSITORY / "examples/dispute.in", REPOSITORY / "examples/dispute.out"
ROW = "08, 10,    6.180,  21.93,  24.12,  15.88,  26.20,  87.02"


def check_values(name):
    return pd.read_csv(REPOSITORY / f"tests/vectors/{name}.csv", index_col="circuit")


def assert_sums(rows):
    total = rows["ours"] + rows[[*CAUSES, "unexplained"]].sum(axis=1)
    assert list(total) == pytest.approx(list(rows["theirs"]), abs=1e-6)


def edited(file, folder, *changes):
    text = file.read_text()
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    (folder / file.name).write_text(text)
    return folder / file.name


def test_the_difference_is_split_by_cause(cli):
    result = cli("reconcile", INPUT, REPORT, "--format", "json")
    assert result.stderr.startswith("iturhfprop-14.2 repeats every one of their figures, 5 in all")
    rows = pd.DataFrame(json.loads(result.stdout)).set_index("quantity")
    early = check_values("switches").query("switch == 'hour_early'").loc[91]
    for name, row in rows.iterrows():
        assert row["repeated"] == pytest.approx(check_values("iturhfprop").loc[91, name], abs=0.02)
        assert row["ours"] == pytest.approx(check_values("sg3").loc[91, name], abs=0.02)
        assert row["ours"] + row["hour_early"] == pytest.approx(early[name], abs=0.02)
    assert len(rows) == 5
    assert_sums(rows)


@pytest.mark.parametrize(("name", "count"), [("1-8-84", 360), ("moscow_201805_10_31_B4", 180)])
def test_the_programs_own_reports_are_repeated(name, count, shared):
    files = (shared / "data/iturhfprop" / f"{name}.{suffix}" for suffix in ("in", "out"))
    found = reconcile(*files)
    assert found.verdict == [f"iturhfprop-14.2 repeats every one of their figures, {count} in all."]
    assert found.rows["unexplained"].abs().max() < 0.02
    assert_sums(found.rows)


def test_a_figure_that_is_not_repeated_is_told_first_with_the_header(cli, tmp_path):
    other_hour = ROW.replace("08, 10", "08, 11")
    changes = (
        (": 20.000000", ": 23.000000"),
        (ROW, f"{ROW.replace('26.20', '29.20')}\n{other_hour}"),
    )
    result = cli("reconcile", INPUT, edited(REPORT, tmp_path, *changes))
    told = " ".join(result.stdout.split())
    assert told.startswith("Their figures cannot be repeated") and "misses 6 of 10" in told
    assert "does not ask for 5 of them. The first is for month 8, 11 UTC, 6.18 MHz." in told
    assert "they have 29.20, and their method gives 26.20" in told
    assert "header has tx power 23, but" in told


def test_an_area_with_a_fractional_r12_and_another_method(tmp_path):
    """Case 91 is the area's second point, which the report does not say."""
    corners = "LL.lat 48.724\nLL.lng -12.825\nUR.lat 49.724\nUR.lng -11.825\nlatinc 1\nlnginc 1\n"
    source = edited(INPUT, tmp_path, ("Path.SSN 175\n", f"Path.SSN 175.9\n{corners}"))
    report = edited(REPORT, tmp_path, (ROW, "\n".join([ROW] * 4)))
    found = reconcile(source, report, "p533-9", ["field_strength_dbuv_m"])
    assert (found.rows["unexplained"].abs() < 0.02).tolist() == [False, True, False, False]
    assert "RPT_RXLOCATION" in found.notes[0]
    ours = view_of(load_study(source, "p533-9").study.as_json()).set_index("circuit")
    expected = ours.loc[found.rows["circuit"], "field_strength_dbuv_m"]
    assert list(found.rows["ours"]) == pytest.approx(list(expected), abs=1e-3)
    assert found.rows["chosen_method"].abs().min() > 0.1
    assert_sums(found.rows)


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """With no report. Its noise is a level, whose deciles the program sets in its own way."""
    keys = small_study(name="<b>ours</b>", noise="40 dB", r12=70.9, tx_antenna="HR 4/4/0.5")
    keys["circuits"][0]["name"] = "</script><i>rome"
    file = tmp_path_factory.mktemp("study") / "study.json"
    file.write_text(json.dumps(keys))
    names = ["snr_db", "bcr_pct", "owf_mhz", "du_man_made_db"]
    return keys, reconcile(file, quantities=names)


def test_without_a_report_both_ends_are_what_a_run_gives(study):
    keys, found = study
    rows = found.rows.set_index(["quantity", "circuit", "hour_utc", "frequency_mhz"]).sort_index()
    ours, programs = (
        view_of(keys | changes).sort_values(["circuit", "hour_utc", "frequency_mhz"])
        for changes in ({}, {"method": "iturhfprop-14.2", "r12": 70})
    )
    for name in ("snr_db", "bcr_pct", "owf_mhz"):
        assert list(rows.loc[name, "ours"]) == pytest.approx(list(ours[name]), abs=5e-3)
    for name in ("snr_db", "owf_mhz"):
        assert list(rows.loc[name, "repeated"]) == pytest.approx(list(programs[name]), abs=5e-3)
    assert set(rows.loc["du_man_made_db", "repeated"]) == {6.7}
    assert rows["theirs"].isna().all() and "only as tables of gains" in found.notes[0]


@pytest.fixture
def page():
    path = chromium_path()
    with sync_playwright() as playwright:
        yield launch(playwright, path).new_page()


def test_the_waterfall_leads_from_ours_to_theirs(study, page, tmp_path):
    _, found = study
    write_waterfall(found, tmp_path / "page.html")
    page.goto((tmp_path / "page.html").as_uri())
    page.select_option("select[name=quantity]", "owf_mhz")
    page.click("text=</script><i>rome, 2027-01, R12 70.9, 06 UTC, 4 MHz >> nth=-1")
    [row] = found.rows.query(
        "quantity == 'owf_mhz' and hour_utc == 6 and frequency_mhz == 4 and circuit.str[0] == '<'"
    ).to_dict("records")
    causes = [name for name in CAUSES if abs(row[name]) >= 0.005]
    lines = [text.split() for text in page.locator(".waterfall tbody tr").all_inner_texts()]
    assert [(line[0], line[-2]) for line in lines[1:-1]] == [(c, f"{row[c]:+.2f}") for c in causes]
    assert [lines[0][-1], lines[-1][-1]] == [f"{row['ours']:.2f}", f"{row['repeated']:.2f}"]
    assert page.locator(".rise, .fall").count() == len(causes) > 1
    assert page.inner_text("h1") == "<b>ours</b>"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([REPORT, INPUT], "is no input file of ITURHFProp's"),
        ([INPUT, REPORT, "--quantity", "owf_mhz"], "has no owf_mhz"),
        ([INPUT, "--quantity", "snr"], "snr_db"),
        ([INPUT, "--html", "page.txt"], "ends in .html"),
        ([REPOSITORY / "examples/lfmf.yaml"], "no HF circuit"),
    ],
)
def test_a_wrong_request_is_refused(arguments, message, cli):
    result = cli("reconcile", *arguments)
    assert result.returncode == 2 and message in " ".join(result.stderr.split())
