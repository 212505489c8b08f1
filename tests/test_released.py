"""What version 0.1.0 wrote still opens, and the names that it offered are still there."""

import json
import tarfile
from pathlib import Path

import pytest
from public_names import public_names

import skywave
from skywave.schemas.tables import TABLES, VIEWS

FOLDER = Path(__file__).with_name("released")
NAMES = set((FOLDER / "names.txt").read_text("utf-8").splitlines())
FIRST = "20261221-064158-e3fdc4"


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    with tarfile.open(FOLDER / "made-by-0.1.0.tar.xz") as packed:
        packed.extractall(folder, filter="data")
    return folder


@pytest.fixture(scope="module")
def catalog(released):
    with skywave.open(released / "warehouse") as opened:
        yield opened


def test_every_name_is_still_there_and_nothing_more_is_needed(released):
    now = set(public_names(released / "warehouse"))
    needed = {name for name in NAMES | now if name.endswith(" is needed")}
    assert sorted(NAMES - needed - now) == []
    assert [name for name in needed - NAMES if name.partition(":")[0] in NAMES] == []


def test_every_table_and_view_can_be_read_and_none_that_it_had_is_empty(catalog):
    empty = [name for name in (*TABLES, *VIEWS) if catalog.sql(f"from {name} limit 1").empty]
    assert [name for name in empty if f"table history.{name}" in NAMES] == []


def test_it_verifies_whole(catalog):
    found = catalog.verify()
    assert found.ok, str(found)
    assert str(found).count(": intact\n") == 3


def test_its_runs_can_be_repeated(catalog):
    found = catalog.verify(recompute=True)
    assert found.ok, str(found)
    assert all(run.recomputed for run in found.runs)


# The values are those that version 0.1.0 printed.
@pytest.mark.parametrize(
    ("study", "circuit", "snr_db", "working"),
    [
        ("released", "paris", 20.768, "mode_losses"),
        ("released", "ottawa", 18.8937, "mode_losses"),
        ("released", "vancouver", -48.997, "long_path_signals"),
        ("released", "sydney", 26.4456, "long_path_signals"),
        ("released", "recife", 31.8121, "digital_reliability"),
        ("results", "rome", 28.4761, "mode_losses"),
    ],
)
def test_it_explains_a_prediction_at_each_range(catalog, study, circuit, snr_db, working):
    found = catalog.explain(circuit, 12, 15, study=study)
    assert found.row["snr_db"] == pytest.approx(snr_db, abs=1e-3)
    assert found.tables[working] and working in str(found)


@pytest.mark.parametrize(
    ("asked", "working"),
    [
        ({"circuit": "lf", "hour": 19}, "lfmf_paths"),
        (
            {
                "circuit": "rome",
                "hour": 12,
                "frequency": 15,
                "table": "single_interference",
                "where": {"grade": "data"},
            },
            "signals",
        ),
        ({"hour": 12, "table": "network_hours", "where": {"grade": "data"}}, "route_reliability"),
        ({"table": "collisions", "where": {"wanted_requirement": 102}}, "requirements"),
    ],
)
def test_it_explains_its_other_work(catalog, asked, working):
    found = catalog.explain(**asked)
    assert found.tables[working] and working in str(found)


def test_each_run_has_a_report(cli, released, catalog):
    for run_id in catalog.runs()["run_id"]:
        done = cli("report", run_id, "--warehouse", released / "warehouse")
        assert done.returncode == 0, done.stderr
        assert Path(done.stdout.splitlines()[0]).stat().st_size > 50_000


def test_its_archive_is_imported(cli, released, tmp_path):
    done = cli("import", released / "run.zip", "--warehouse", tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    [run] = json.loads(cli("runs", "--format", "json", "--warehouse", tmp_path).stdout)
    assert (run["run_id"], run["predictions"]) == (FIRST, 1246)
