"""What goes into a report, and what is left out of a large one."""

import shutil
from pathlib import Path

import pytest
from browsing import data_in, report_of
from helpers import small_study

import skywave.report
from skywave.catalog.database.runs import find_run
from skywave.report.sections import circuits, maps
from skywave.report.source import Allowance, Source
from skywave.warehouse.store import Warehouse


def section_of(folder, section):
    warehouse, allowance = Warehouse.at(folder), Allowance(1)
    with Source.open(warehouse, find_run(warehouse, "latest")) as source:
        return section(source, allowance), " ".join(allowance.left_out)


def test_the_command_prints_where_the_report_is(cli, small_warehouse, tmp_path):
    folder = shutil.copytree(small_warehouse, tmp_path / "warehouse")
    [run_id] = Warehouse.at(folder).run_ids()
    printed = Path(cli("report", "--warehouse", folder).stdout.strip())
    assert printed == (folder / "reports" / run_id / "report.html").resolve()
    data = data_in(printed)
    assert (data["provenance"]["run_id"], data["left_out"]) == (run_id, [])

    named = tmp_path / "new" / "mine.html"
    assert cli("report", run_id[-6:], "--output", named, "--warehouse", folder).returncode == 0
    assert named.read_bytes() == printed.read_bytes()

    skywave.run(small_study(name="later"), warehouse=folder, direct=True)
    chosen = cli("report", "--study", data["provenance"]["study"], "--warehouse", folder)
    assert Path(chosen.stdout.strip()) == printed


def test_bad_input_is_refused_and_overwrites_nothing(cli, small_warehouse, tmp_path):
    (study := tmp_path / "study.yaml").write_text("name: mine")
    for arguments, cure in ((["--output", study], "ends in .html"), (["zzz"], "skywave runs")):
        result = cli("report", *arguments, "--warehouse", small_warehouse)
        assert result.returncode == 2
        assert cure in result.stderr
    assert study.read_text() == "name: mine"


def test_a_lost_part_is_an_error_that_names_verify(cli, small_warehouse, tmp_path):
    folder = shutil.copytree(small_warehouse, tmp_path / "warehouse")
    shutil.rmtree(folder / "parts" / "snr")
    result = cli("report", "--warehouse", folder)
    assert result.returncode == 1
    assert "skywave verify" in result.stderr


def test_a_run_that_stores_only_results_keeps_its_charts(tmp_path):
    skywave.run(small_study(store="results"), warehouse=tmp_path / "lean", direct=True)
    data = data_in(report_of(tmp_path / "lean", tmp_path / "lean.html"))
    assert len(data["circuits"]["cells"]["bcr_pct"]) == 4 * 4 * 3
    titles = {chapter["title"] for chapter in data["circuits"]["working"]["chapters"]}
    assert titles & {"Modes", "Signal"} == {"Signal"}
    assert "no tables of modes" in data["left_out"][0]
    assert data["lineage"]["tables"]["modes"]["row_count"] is None


def test_a_report_that_is_too_large_is_made_again_with_less(small_warehouse, tmp_path, monkeypatch):
    monkeypatch.setattr(circuits, "MOST_CIRCUITS", 4)
    whole = report_of(small_warehouse, tmp_path / "whole.html").stat().st_size
    monkeypatch.setattr(skywave.report, "MOST_BYTES", whole - 1)
    smaller = report_of(small_warehouse, tmp_path / "smaller.html")
    assert smaller.stat().st_size < whole
    assert data_in(smaller)["circuits"]["circuits"]["circuit"] == ["rome", "ottawa"]
    assert "Of 4 circuits, the first 2 are shown" in data_in(smaller)["left_out"][0]


def test_every_circuit_gets_a_month_before_any_gets_two(everything, monkeypatch):
    monkeypatch.setattr(circuits, "MOST_CELLS", 5 * (4 * 3 * 2))
    data, left_out = section_of(everything, circuits.circuits)
    charts = set(zip(data["cells"]["epoch_id"], data["cells"]["circuit_id"], strict=True))
    assert sorted(epoch for epoch, _ in charts) == [0, 0, 0, 0, 1]
    assert "Of 8 charts" in left_out


@pytest.mark.parametrize(
    ("limit", "value", "lons", "hours", "told"),
    [
        ("MOST_POINTS", 6, {160, 180, -160}, 8, "6 of its 15 points"),
        # The other two areas need 96 and 72, and a month of this one is 15 × 4 × 3 × 2.
        ("MOST_PREDICTIONS", 168 + 360, {160, 170, 180, -170, -160}, 4, "4 of its 8 hours"),
        ("MOST_PREDICTIONS", 168 + 200, {160, 170, 180, -170, -160}, 2, "2 of its 8 hours"),
    ],
)
def test_a_large_area_is_thinned_evenly(everything, monkeypatch, limit, value, lons, hours, told):
    monkeypatch.setattr(maps, limit, value)
    data, left_out = section_of(everything, maps.maps)
    pacific = data["areas"][0]
    frames = pacific["layers"]["snr_db"]["frames"]
    assert set(pacific["lon"]) == lons
    assert len(set(zip(frames["epoch_id"], frames["hour_utc"], strict=True))) == hours
    assert f"The maps of pacific show {told}" in left_out
