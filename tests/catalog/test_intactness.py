"""A run's fingerprint, its manifest and its input files, and what refuses a changed part."""

import json
import re
from datetime import timedelta

import pytest
from warehouses import change_a_byte, copy_of, study_file

import skywave
from skywave.api.verify import verify
from skywave.warehouse.manifest import Manifest


def with_part(run, **changes):
    return [p.model_copy(update=changes) if p.table == "snr" else p for p in run.parts]


def with_choice(run, **changes):
    return {"method": run.choices["method"] | changes}


# Each edit, and the words of the fault that it must give. With none, the fingerprint must change.
EDITS = [
    ("format_version", lambda run: 0, None),
    ("run_id", lambda run: run.run_id[:-6] + "abcdef", "is that of"),
    ("study_name", lambda run: "other", "study_name other, and its study gives small"),
    ("months", lambda run: ["2027-02"], 'its study gives ["2027-01"]'),
    ("started_at", lambda run: run.started_at - timedelta(seconds=1), None),
    ("published_at", lambda run: run.published_at + timedelta(seconds=1), None),
    ("choices", lambda run: with_choice(run, name="p533-9"), "its study gives sg3"),
    ("choices", lambda run: with_choice(run, undeclared=1), "method.undeclared 1"),
    ("versions", lambda run: run.versions | {"numpy": "1.0"}, None),
    ("inputs", lambda run: {"study.yaml": "0" * 64}, None),
    ("columns", lambda run: run.columns | {"snr": run.columns["snr"][1:]}, "with other columns"),
    ("parts", lambda run: with_part(run, reused=True), None),
    ("parts", lambda run: with_part(run, imported=True), "is missing"),
    ("study", lambda run: run.study | {"power_kw": 20}, "its study is transmitters"),
    ("study", lambda run: run.study | {"r12": [71]}, "its study is epochs"),
    ("study", lambda run: run.study | {"hours_utc": [0, 6, 12]}, "its study is path_hours"),
    ("study", lambda run: run.study | {"frequencies_mhz": [4, 7.3, 16]}, "its study is requests"),
    ("study", lambda run: run.study | {"method": "p533-14"}, "its study gives p533-14"),
    ("study", lambda run: run.study | {"method": "p533-99"}, "Its study is refused"),
    ("revisions", lambda run: run.revisions | {"snr": 9}, "a rule that this skywave does not"),
    ("origin", lambda run: "elsewhere", None),
]


@pytest.fixture
def warehouse(small_warehouse, tmp_path):
    return copy_of(small_warehouse, tmp_path / "warehouse")


def test_every_field_of_the_manifest_is_edited_below():
    assert {field for field, _, _ in EDITS} == set(Manifest.model_fields)


@pytest.mark.parametrize(("field", "edit", "words"), EDITS, ids=[edit[0] for edit in EDITS])
def test_an_edit_of_the_manifest_is_caught(warehouse, field, edit, words):
    [run] = warehouse.runs()
    edited = run.model_copy(update={field: edit(run)})
    warehouse.manifest_file(run.run_id).write_text(edited.model_dump_json())
    if words:
        found = verify(warehouse)
        assert not found.ok and any(words in fault.message for fault in found.runs[0].faults)
    else:
        assert warehouse.manifest(run.run_id).fingerprint != run.fingerprint


def test_every_command_shows_one_fingerprint_through_export_and_import(cli, warehouse, tmp_path):
    here, there = ("--warehouse", warehouse.root), ("--warehouse", tmp_path / "theirs")
    done = [
        cli("run", study_file(tmp_path), "--direct", *here),
        cli("export", tmp_path / "run.zip", *here),
        cli("import", tmp_path / "run.zip", *there),
        cli("runs", *there),
        cli("verify", *there),
    ]
    [[fingerprint]] = {tuple(re.findall(r"\b[0-9a-f]{32}\b", one.stdout)) for one in done}
    assert fingerprint != warehouse.runs()[0].fingerprint
    assert f"It replaces run {warehouse.runs()[0].run_id} of small for 2027-01." in done[0].stdout


@pytest.mark.parametrize(
    "command", ["explain --circuit rome --hour 12 --frequency 15", "report", "diff latest latest"]
)
def test_a_changed_part_is_refused(cli, warehouse, command):
    change_a_byte(warehouse.file_of(warehouse.runs()[0].parts_of("mode_losses")[0]))
    done = cli(*command.split(), "--warehouse", warehouse.root)
    assert (done.returncode, done.stdout) == (1, "") and "has changed" in done.stderr


def test_input_files_are_told_from_others_and_from_those_of_another_study(cli, warehouse, tmp_path):
    file = study_file(tmp_path, months="2026-05")
    skywave.run(file, month="2027-01", warehouse=warehouse.root, direct=True)

    def verified():
        done = cli("verify", "--input", file, "--format", "json", "--warehouse", warehouse.root)
        [run] = json.loads(done.stdout)["runs"]
        assert done.returncode == bool(run["faults"])
        return run["notes"], run["faults"]

    notes, faults = verified()
    assert not faults and notes[-1].endswith("gives the run's study, with --month 2027-01.")

    file.write_text(file.read_text() + "\n")
    notes, [other_bytes] = verified()
    assert "small.json is not one of the files" in other_bytes["message"]
    assert "gives the run's study" in notes[-1]

    study_file(tmp_path, power_kw=11)
    _, [_, other_study] = verified()
    assert other_study["rows"] == [
        {"setting": "power_kw", "in_the_run": "10.0", "in_the_files": "11.0"}
    ]
