"""The format's version, and manifests that cannot be read."""

import json
from pathlib import Path

import pytest
from warehouses import SMALL_PREDICTIONS, copy_of, files_in, publish_again, study_file

from skywave.schemas.errors import SkywaveError
from skywave.warehouse.files import write_whole

COUNT = ("sql", "select count(*) as n from history.predictions", "--format", "csv")


@pytest.fixture
def warehouse(small_warehouse, tmp_path):
    return copy_of(small_warehouse, tmp_path / "warehouse")


def test_a_newer_warehouse_is_refused_untouched(warehouse, tmp_path, cli):
    (warehouse.root / "warehouse.json").write_text('{"format_version": 2}')
    before = {file: file.stat().st_mtime_ns for file in files_in(warehouse.root)}
    run = ("run", study_file(tmp_path), "--direct")
    for command in (run, COUNT, ("prune", "latest"), ("export", tmp_path / "out"), ("verify",)):
        result = cli(*command, "--warehouse", warehouse.root)
        assert result.returncode == 2
        assert "has format 2, and this skywave reads up to 1. Upgrade" in result.stderr
    assert {file: file.stat().st_mtime_ns for file in files_in(warehouse.root)} == before


def with_keys(**keys):
    return lambda text: json.dumps(json.loads(text) | keys)


@pytest.mark.parametrize(
    ("spoil", "message", "code"),
    [
        (lambda text: text[:500], "is damaged", 1),
        (with_keys(run_id="20200101-000000-abcdef"), "is that of 20200101-000000-abcdef", 1),
        (with_keys(format_version=2), "has format 2", 2),
    ],
)
def test_an_unreadable_manifest_hides_only_its_own_run_and_is_reported_every_time(
    warehouse, tmp_path, cli, spoil, message, code
):
    where = ("--warehouse", warehouse.root)
    run_id = publish_again(warehouse).run_id
    file = warehouse.manifest_file(run_id)
    file.write_text(spoil(file.read_text(encoding="utf-8")), encoding="utf-8")
    for _ in range(2):
        result = cli(*COUNT, *where)
        assert result.stdout.split() == ["n", str(SMALL_PREDICTIONS)]
        assert f"Run {run_id} is left out" in result.stderr
        assert message in result.stderr
    assert cli("export", tmp_path / "out.zip", "--run", run_id, *where).returncode == code


def test_a_manifest_is_looked_at_again_when_it_changes(warehouse, cli):
    file = warehouse.manifest_file(warehouse.run_ids()[0])
    for content, count in ((b"", 0), (file.read_bytes(), SMALL_PREDICTIONS)):
        file.write_bytes(content)
        result = cli(*COUNT, "--warehouse", warehouse.root)
        assert result.stdout.split() == ["n", str(count)]
        assert bool(result.stderr) == (not content)


def test_a_file_that_windows_will_not_replace_is_fine_only_if_it_is_the_same(tmp_path, monkeypatch):
    def refuse(self, target):
        raise PermissionError(13, "Access is denied")

    write_whole(tmp_path / "part", b"same")
    monkeypatch.setattr(Path, "replace", refuse)
    write_whole(tmp_path / "part", b"same")
    with pytest.raises(SkywaveError, match="Access is denied"):
        write_whole(tmp_path / "part", b"other")
    assert files_in(tmp_path) == {tmp_path / "part"}
