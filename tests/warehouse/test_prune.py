from datetime import timedelta
from pathlib import Path

import pytest
from helpers import small_study
from processes import Process, needs_fork, paused
from warehouses import copy_of, files_in, files_needed, is_whole, publish_again, study_file

import skywave
from skywave.api.export import export
from skywave.api.prune import prune
from skywave.warehouse.store import Warehouse


@pytest.fixture(scope="module")
def two_runs(small_warehouse, tmp_path_factory):
    """Of one study and month, sharing all that the power leaves alone."""
    warehouse = copy_of(small_warehouse, tmp_path_factory.mktemp("two") / "warehouse")
    skywave.run(small_study(power_kw=2), warehouse=warehouse.root, direct=True)
    return warehouse.root


@pytest.fixture
def warehouse(two_runs, tmp_path):
    return copy_of(two_runs, tmp_path / "warehouse")


def test_a_named_run_goes_with_only_the_parts_that_no_other_has(warehouse, cli):
    old, new = warehouse.runs()
    only_old = {part.path for part in old.parts} - {part.path for part in new.parts}
    assert 0 < len(only_old) < len(old.parts)
    before = files_in(warehouse.root)

    dry = cli("prune", "previous", "--dry-run", "--warehouse", warehouse.root)
    assert f"Would remove run {old.run_id}\n" in dry.stdout
    assert f"1 run and {len(only_old)} unused files" in dry.stdout
    assert files_in(warehouse.root) == before

    done = cli("prune", old.run_id[-6:], "--warehouse", warehouse.root)
    assert done.stdout == dry.stdout.replace("Would remove", "Removed")
    assert warehouse.run_ids() == [new.run_id]
    assert is_whole(warehouse, new)
    assert files_in(warehouse.root) == files_needed(warehouse)
    assert old.run_id.encode() not in warehouse.catalog_file.read_bytes()


def test_a_pruned_run_takes_its_report_along(warehouse, cli):
    [old, new] = [
        Path(cli("report", run, "--warehouse", warehouse.root).stdout.strip())
        for run in ("previous", "latest")
    ]
    cli("prune", "previous", "--warehouse", warehouse.root)
    assert (old.parent.exists(), new.exists()) == (False, True)


def test_with_no_choice_only_leftovers_go_and_the_users_files_stay(warehouse):
    run_ids = warehouse.run_ids()
    mine = {warehouse.root / n for n in ("a.unfinished", "runs/a.txt", "parts/snr/x/a.parquet")}
    leftovers = {
        warehouse.root / "0123456789abcdef.unfinished/parts/snr/imported/a.parquet",
        warehouse.root / "runs/0123456789abcdef.unfinished",
        warehouse.root / f"parts/snr/{'0' * 32}/{'1' * 32}.parquet",
    }
    for file in mine | leftovers:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text("12345")
    pruned = prune(warehouse=warehouse.root)
    assert (pruned.run_ids, pruned.files, pruned.bytes) == ((), 3, 15)
    assert warehouse.run_ids() == run_ids
    assert files_in(warehouse.root) == files_needed(warehouse) | mine
    assert not (warehouse.root / "parts/snr" / ("0" * 32)).exists()


def test_superseded_and_before_choose_only_runs_that_meet_all_that_is_asked(warehouse):
    old, new = warehouse.runs()
    partly_replaced = publish_again(warehouse, -10, months=["2027-01", "2027-02"])
    replaced = publish_again(warehouse, 5, months=["2027-01"])
    day = replaced.published_at.date()

    def chosen(**choice):
        return set(prune(dry_run=True, warehouse=warehouse.root, **choice).run_ids)

    assert chosen(superseded=True) == {old.run_id, replaced.run_id}
    assert chosen(before=day) == {partly_replaced.run_id}
    assert chosen(before=day + timedelta(1)) == {partly_replaced.run_id, replaced.run_id}
    assert chosen(before=day + timedelta(1), superseded=True) == {replaced.run_id}
    assert new.run_id in chosen(before=day + timedelta(30))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("previous", "abcdef"), "no run 'abcdef'"),
        (("2",), "too little"),
        (("",), "too little"),
        (("../warehouse",), "too little"),
        (("latest", "--superseded"), "not both"),
        (("--before", "01/02/2027"), "--before"),
    ],
)
def test_a_doubtful_choice_removes_nothing(warehouse, cli, arguments, message):
    before = files_in(warehouse.root)
    result = cli("prune", *arguments, "--warehouse", warehouse.root)
    assert result.returncode == 2
    assert message in result.stderr
    assert files_in(warehouse.root) == before


def test_a_damaged_manifest_keeps_its_parts_until_its_run_is_named(warehouse, cli):
    old, new = warehouse.runs()
    warehouse.manifest_file(new.run_id).write_text("{")
    assert "cannot be read" in cli("prune", "--superseded", "--warehouse", warehouse.root).stderr
    assert cli("prune", "latest", "--warehouse", warehouse.root).returncode == 2
    assert warehouse.run_ids() == sorted((old.run_id, new.run_id))
    assert is_whole(warehouse, new)

    assert prune(new.run_id, warehouse=warehouse.root).files > 0
    assert warehouse.runs() == [old]
    assert files_in(warehouse.root) == files_needed(warehouse)


@needs_fork
def test_a_running_run_keeps_the_parts_that_it_took_from_a_pruned_one(warehouse, tmp_path, cli):
    doomed, study = warehouse.run_ids(), study_file(tmp_path, required_snr_db=20)
    running = paused("run", study, "--direct", "--warehouse", warehouse.root, at="rename .*/runs/")
    assert "is under way" in cli("prune", *doomed, "--warehouse", warehouse.root).stderr
    assert running.resume().wait() == 0
    assert prune(warehouse=warehouse.root).files > 0
    [run] = warehouse.runs()
    assert any(part.reused for part in run.parts)
    assert is_whole(warehouse, run)


@needs_fork
def test_a_run_waits_for_a_prune_that_has_chosen_its_files(warehouse, tmp_path):
    where = ("--warehouse", warehouse.root)
    pruning = paused("prune", *warehouse.run_ids(), *where, at=r"remove .*\.parquet", nth=3)
    running = paused(
        "run", study_file(tmp_path), "--direct", *where, at="open .*claims.lock", nth=2
    )
    running.resume()
    assert (pruning.resume().wait(), running.wait()) == (0, 0)
    [run] = warehouse.runs()
    assert is_whole(warehouse, run)


@needs_fork
def test_an_import_is_safe_beside_a_prune_and_leaves_no_trace_if_killed(two_runs, tmp_path):
    archive = export(tmp_path / "run.zip", warehouse=two_runs).path
    warehouse = Warehouse.at(tmp_path / "other")
    arguments = ("import", archive, "--warehouse", warehouse.root)
    for at in ("open .*/imported/", "rename .*/imported/"):
        assert Process(*arguments, at=at, nth=20).wait() == -9
        assert warehouse.run_ids() == []
    assert prune(warehouse=warehouse.root).files > 0
    assert files_in(warehouse.root) == files_needed(warehouse)

    importing = paused(*arguments, at="rename .*/imported/", nth=20)
    assert prune(warehouse=warehouse.root).kept_because
    assert importing.resume().wait() == 0
    [run] = warehouse.runs()
    assert is_whole(warehouse, run)


@needs_fork
def test_a_killed_prune_leaves_no_run_without_its_parts(warehouse):
    old, new = warehouse.runs()
    arguments = ("prune", old.run_id, "--warehouse", warehouse.root)
    assert Process(*arguments, at=r"remove .*\.parquet", nth=2).wait() == -9
    assert warehouse.runs() == [new]
    assert is_whole(warehouse, new)
