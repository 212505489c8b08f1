import hashlib
import json
import shutil
import zipfile
from types import SimpleNamespace

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
import pytest
from helpers import small_study
from warehouses import answer, change_a_byte, checksums, copy_of, files_in, is_whole

import skywave
from skywave.api.export import export
from skywave.api.import_run import import_run
from skywave.warehouse.store import Warehouse


@pytest.fixture(scope="module")
def archive(small_warehouse, tmp_path_factory):
    return export(tmp_path_factory.mktemp("packed") / "run.zip", warehouse=small_warehouse).path


def repacked(archive, folder, change, compression=zipfile.ZIP_STORED):
    """`change` is given the manifest and the other members, to alter."""
    with zipfile.ZipFile(archive) as packed:
        members = {name: packed.read(name) for name in packed.namelist()}
    manifest = json.loads(members.pop("manifest.json"))
    change(manifest, members)
    with zipfile.ZipFile(folder / "changed.zip", "w", compression) as packed:
        for name, content in ({"manifest.json": json.dumps(manifest)} | members).items():
            packed.writestr(name, content)
    return folder / "changed.zip"


def forging(table, column, function):
    """A change to a column, with checksums to match."""

    def change(manifest, members):
        part = next(part for part in manifest["parts"] if part["table"] == table)
        rows = pq.read_table(
            pa.BufferReader(members.pop(f"parts/{table}/{part['sha256']}.parquet"))
        )
        rows = rows.set_column(rows.column_names.index(column), column, function(rows[column]))
        pq.write_table(rows, sink := pa.BufferOutputStream())
        content = sink.getvalue().to_pybytes()
        part.update(sha256=hashlib.sha256(content).hexdigest(), bytes=len(content))
        members[f"parts/{table}/{part['sha256']}.parquet"] = content

    return change


def plus_one(values):
    return pc.add(values, pa.scalar(1, values.type))


def test_a_run_arrives_whole_and_a_second_import_only_mends(
    archive, small_warehouse, tmp_path, cli
):
    home, away = Warehouse.at(small_warehouse), Warehouse.at(tmp_path / "away")
    assert "is verified and imported" in cli("import", archive, "--warehouse", away.root).stdout
    query = "select run_id, circuit, hour_utc, frequency_mhz, bcr_pct from predictions order by all"
    assert answer(away, query) == answer(home, query)
    [run], files = away.runs(), files_in(away.root)
    assert checksums(run.parts) == checksums(home.runs()[0].parts)

    change_a_byte(away.file_of(run.parts[0]))
    assert "in the warehouse already" in cli("import", archive, "--warehouse", away.root).stdout
    assert (away.runs(), files_in(away.root)) == ([run], files)
    assert is_whole(away, run)
    assert (
        export(tmp_path / "on.zip", warehouse=away.root).path.read_bytes() == archive.read_bytes()
    )


def test_an_archive_zipped_again_is_harmless_in_its_own_warehouse(
    archive, small_warehouse, tmp_path
):
    home = copy_of(small_warehouse, tmp_path / "home")
    files = files_in(home.root)
    zipped = repacked(archive, tmp_path, lambda *_: None, zipfile.ZIP_DEFLATED)
    assert not import_run(zipped, warehouse=home.root).new
    assert files_in(home.root) == files


def test_a_forged_part_is_never_reused(archive, small_warehouse, tmp_path):
    def change(manifest, members):  # By too little for `verify` to mind.
        forging("ionosphere", "solar_zenith_deg", lambda v: pc.round(v, 3))(manifest, members)
        for part in manifest["parts"]:
            part["imported"] = False

    away = Warehouse.at(tmp_path / "away")
    import_run(repacked(archive, tmp_path, change), warehouse=away.root)
    assert skywave.run(small_study(), warehouse=away.root, direct=True).reused == ()
    forged, own = away.runs()
    [honest] = Warehouse.at(small_warehouse).runs()
    assert checksums(own.parts) == checksums(honest.parts) != checksums(forged.parts)


def test_a_namesake_is_announced_and_another_run_of_the_same_id_refused(
    archive, small_warehouse, tmp_path
):
    home = copy_of(small_warehouse, tmp_path / "home")
    other = repacked(archive, tmp_path, lambda run, _: run.update(origin="elsewhere"))
    with pytest.raises(skywave.InputError, match="another run with the id"):
        import_run(other, warehouse=home.root)
    twin = repacked(archive, tmp_path, lambda run, _: run.update(run_id="20200101-000000-abcdef"))
    with pytest.warns(skywave.InputWarning, match="other runs of 'small'"):
        import_run(twin, warehouse=home.root)


def reverse_a_part(manifest, members):
    name = next(iter(members))
    members[name] = members[name][::-1]


REFUSED = {
    "is no part of its run": lambda run, members: members.update({"../../escaped": b"x"}),
    "table: String should match": lambda run, _: run["parts"][0].update(table="../../escaped"),
    "run_id: String should match": lambda run, _: run.update(run_id="../../escaped"),
    "is missing, or not of the size": lambda run, members: members.popitem(),
    "is damaged": lambda run, members: members.update({"manifest.json": "[]"}),
    "has changed": reverse_a_part,
    "has format 2": lambda run, _: run.update(format_version=2, parts="of a new kind"),
    "is dated 2999-01-01": lambda run, _: run.update(published_at="2999-01-01T00:00:00Z"),
    "is no month|not a month": lambda run, _: run.update(months=["') or true --"]),
    "mode_losses.lb_db is not": forging("mode_losses", "lb_db", plus_one),
    "other columns or types": forging("transmitters", "power_kw", lambda v: v.cast("int64")),
}


@pytest.mark.parametrize(("message", "change"), REFUSED.items(), ids=list(REFUSED))
def test_a_bad_archive_is_refused_whole(archive, tmp_path, message, change):
    bad = repacked(archive, tmp_path, change)
    with pytest.raises(skywave.InputError, match=message):
        import_run(bad, warehouse=tmp_path / "deep/er/away")
    assert files_in(tmp_path) <= {bad, tmp_path / "deep/er/away/warehouse.json"}


def test_a_cut_or_changed_file_is_refused(archive, tmp_path, cli):
    cut, changed = tmp_path / "cut.zip", shutil.copyfile(archive, tmp_path / "changed.zip")
    cut.write_bytes(archive.read_bytes()[:-100])
    change_a_byte(changed)
    for file in (cut, changed, tmp_path / "absent.zip"):
        result = cli("import", file, "--warehouse", tmp_path / "away")
        assert result.returncode == 2
        assert str(file) in result.stderr
    assert files_in(tmp_path / "away") == {tmp_path / "away/warehouse.json"}


def test_an_archive_cannot_fill_the_disk(archive, tmp_path, monkeypatch):
    def swell(manifest, members):
        members[next(iter(members))] = bytes(30_000_000)
        manifest["parts"][0]["bytes"] = 30_000_000

    with pytest.raises(skywave.InputError, match="far more than a run does"):
        import_run(repacked(archive, tmp_path, swell, zipfile.ZIP_DEFLATED), warehouse=tmp_path)
    monkeypatch.setattr(shutil, "disk_usage", lambda folder: SimpleNamespace(free=1000))
    with pytest.raises(skywave.SkywaveError, match="has 1,000 free"):
        import_run(archive, warehouse=tmp_path)
