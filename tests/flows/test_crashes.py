"""Nothing is lost when a run is killed, fills the disk or meets another."""

from itertools import cycle

import duckdb
import pytest
from helpers import small_study
from processes import Process, needs_fork, paused
from warehouses import (
    SMALL_PREDICTIONS,
    answer,
    checksums,
    copy_of,
    files_in,
    files_needed,
    is_whole,
    study_file,
)

import skywave
from skywave.api.prune import prune
from skywave.warehouse.store import Warehouse

pytestmark = needs_fork

KILLED = -9
OTHER = {"name": "other", "months": "2027-07", "power_kw": 3}


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    """The checksums of the other study, run from nothing."""
    result = skywave.run(small_study(**OTHER), warehouse=tmp_path_factory.mktemp("w"), direct=True)
    return checksums(Warehouse(result.warehouse).runs()[0].parts)


@pytest.fixture
def warehouse(small_warehouse, tmp_path):
    return copy_of(small_warehouse, tmp_path / "warehouse")


@pytest.fixture
def run_other(warehouse, tmp_path):
    return "run", study_file(tmp_path, **OTHER), "--direct", "--warehouse", warehouse.root


def studies_in_file(warehouse):
    """As another program sees them, which rebuilds nothing."""
    with duckdb.connect(warehouse.catalog_file, read_only=True) as connection:
        return dict(connection.sql("select study, count(*) from predictions group by 1").fetchall())


def test_a_run_killed_again_and_again_ends_as_an_undisturbed_one(warehouse, run_other, undisturbed):
    [earlier] = warehouse.runs()
    kills, stored = 0, set()
    for nth in cycle(range(13, 20)):
        process = Process(*run_other, at="/parts/", nth=nth)
        if (outcome := process.wait()) != KILLED:
            break
        assert (kills := kills + 1) < 200, "the runs make no headway"
        assert warehouse.run_ids() == [earlier.run_id]
        assert is_whole(warehouse, earlier)
        stored = set(warehouse.root.rglob("*.parquet"))
    assert outcome == 0, process.output
    assert kills >= 7

    run = warehouse.runs()[-1]
    assert checksums(run.parts) == undisturbed
    assert all(part.reused == (warehouse.file_of(part) in stored) for part in run.parts)
    assert studies_in_file(warehouse) == {"small": SMALL_PREDICTIONS, "other": SMALL_PREDICTIONS}
    assert prune(warehouse=warehouse.root).files > 0
    assert files_in(warehouse.root) == files_needed(warehouse)


def test_a_kill_while_publishing_shows_the_run_whole_or_not_at_all(
    warehouse, run_other, undisturbed
):
    assert answer(warehouse, "select count(*) from meta.runs") == [(1,)]
    moments = {
        r"open .*/claims/": 1,
        r"open .*/runs/": 1,
        r"os.rename .*/runs/": 1,
        r"open .*/catalog.lock": 2,
        r"open .*/catalog.new": 3,
        r"os.rename .*/catalog.duckdb": 4,
    }
    for at, runs in moments.items():
        assert Process(*run_other, at=at).wait() == KILLED, at
        assert len(warehouse.runs()) == runs, at
        assert all(is_whole(warehouse, run) for run in warehouse.runs())
        assert studies_in_file(warehouse) == {"small": SMALL_PREDICTIONS}
    assert checksums(warehouse.runs()[-1].parts) == undisturbed
    assert answer(warehouse, "select count(*) from history.predictions") == [
        (4 * SMALL_PREDICTIONS,)
    ]
    assert files_in(warehouse.root) - files_needed(warehouse) == set(
        warehouse.root.glob("runs/*.unfinished")
    )


def test_a_kill_while_the_warehouse_is_being_made_leaves_a_usable_folder(tmp_path):
    arguments = ("run", study_file(tmp_path), "--direct", "--warehouse", tmp_path / "new")
    assert Process(*arguments, at="os.rename .*warehouse.json").wait() == KILLED
    assert Process(*arguments).wait() == 0
    assert studies_in_file(Warehouse.at(tmp_path / "new")) == {"small": SMALL_PREDICTIONS}


def test_a_full_disk_is_a_clear_error_and_the_next_run_goes_on(warehouse, run_other, undisturbed):
    [earlier] = warehouse.runs()
    for room, unwritten in ((2_000, "parts"), (earlier_size(warehouse) - 2_000, "runs")):
        process = Process(*run_other, room=room)
        assert process.wait() == 1
        assert f"Error: {warehouse.root / unwritten}" in process.output
        assert "Make room on the disk" in process.output
        assert "Traceback" not in process.output
        assert warehouse.run_ids() == [earlier.run_id]
        assert is_whole(warehouse, earlier)
        assert not list(warehouse.root.rglob("*.unfinished"))
    assert skywave.run(run_other[1], warehouse=warehouse.root, direct=True).computed == ()
    assert checksums(warehouse.runs()[-1].parts) == undisturbed


def earlier_size(warehouse):
    return warehouse.manifest_file(warehouse.run_ids()[0]).stat().st_size


@pytest.mark.parametrize("room", [100_000, 1_000_000])
def test_a_disk_too_full_for_the_catalogue_keeps_the_run_and_the_old_catalogue(
    warehouse, run_other, room
):
    before = warehouse.catalog_file.read_bytes()
    process = Process(*run_other, room=room)
    assert process.wait() == 0, process.output
    assert "catalog.duckdb could not be brought up to date" in process.output
    assert warehouse.catalog_file.read_bytes() == before
    assert files_in(warehouse.root) == files_needed(warehouse)
    assert [run.study_name for run in warehouse.runs()] == ["small", "other"]


def test_runs_at_once_all_land_and_are_all_in_the_catalogue(tmp_path, undisturbed):
    warehouse = Warehouse.at(tmp_path / "new")
    studies = [study_file(tmp_path, **OTHER | {"name": name}) for name in "ab"]
    processes = [Process("run", s, "--direct", "--warehouse", warehouse.root) for s in studies]
    assert [process.wait() for process in processes] == [0, 0]
    assert studies_in_file(warehouse) == dict.fromkeys("ab", SMALL_PREDICTIONS)
    for run in warehouse.runs():
        assert checksums(run.parts) == undisturbed
        assert is_whole(warehouse, run)


def test_a_slow_catalogue_does_not_replace_that_of_a_later_run(warehouse, run_other, tmp_path):
    slow = paused(*run_other, at="os.rename .*/catalog.duckdb")
    study = study_file(tmp_path, name="later")
    later = paused("run", study, *run_other[2:], at="open .*/catalog.lock")
    later.resume()
    assert (slow.resume().wait(), later.wait()) == (0, 0)
    assert studies_in_file(warehouse).keys() == {"small", "other", "later"}
