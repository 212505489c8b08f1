import hashlib
import json
import shutil

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from helpers import small_study
from planting import add, drop_first, drop_last, plant, put, rewrite_manifest

import skywave
from skywave.api.verify import verify
from skywave.catalog import verify as verifying
from skywave.catalog.audits import audits
from skywave.catalog.verify import slices
from skywave.flows.direct import run_direct
from skywave.flows.planning import plan
from skywave.flows.run import Run
from skywave.formats.studies import load_study
from skywave.schemas.tables import TABLES
from skywave.text.verification import verification_text
from skywave.warehouse.store import Warehouse

PLANTS = [
    ("every_request_has_results", "signals", drop_first),
    ("every_request_has_results", "noise", drop_first),
    ("every_request_has_results", "snr", add("circuit_id", 1)),
    ("every_request_has_results", "circuit_reliability", drop_last),
    ("mufs_are_in_order", "mode_mufs", add("muf90_mhz", 30)),
    ("mufs_are_in_order", "path_mufs", put("muf10_mhz", 1)),
    ("mufs_are_in_order", "operational_mufs", add("owf_mhz", 30)),
]


@pytest.fixture
def copy(small_warehouse, tmp_path):
    return shutil.copytree(small_warehouse, tmp_path / "copy")


@pytest.fixture(scope="module")
def partitioned(tmp_path_factory):
    """A partition for each path."""
    warehouse = Warehouse.at(tmp_path_factory.mktemp("partitioned"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SKYWAVE_WORKERS", "1")
        run_direct(Run(plan(load_study(small_study()).study, partition_weight=1), warehouse))
    return warehouse.root


def faults_of(folder):
    return verify(Warehouse.at(folder)).runs[-1].faults


def file_of(folder, table):
    warehouse = Warehouse.at(folder)
    return warehouse.file_of(warehouse.runs()[-1].parts_of(table)[0])


def test_a_sound_run_passes_and_each_of_its_audits_is_shown_to_fail_below(cli, small_warehouse):
    done = cli("verify", "--warehouse", small_warehouse, "--format", "json")
    found = json.loads(done.stdout)
    assert (done.returncode, found["ok"]) == (0, True)
    assert set(found["runs"][0]["audits"]) >= {name for name, _, _ in PLANTS}


def test_every_audit_says_what_must_hold():
    assert all(audit.rule.endswith(".") for audit in audits().values())


@pytest.mark.parametrize(
    ("name", "table", "change"), PLANTS, ids=[f"{a}-{b}" for a, b, _ in PLANTS]
)
def test_an_audit_catches_a_wrong_value_with_a_matching_checksum(copy, name, table, change):
    plant(copy, table, change)
    warehouse, audit = Warehouse.at(copy), audits()[name]
    [parts] = audit.slices(warehouse.runs()[-1])
    count, rows = audit.offenders({part.table: [warehouse.file_of(part)] for part in parts}, 5)
    assert count >= len(rows) >= 1


def test_the_command_names_the_table_its_column_its_row_and_the_cure(cli, copy):
    plant(copy, "mode_losses", add("lb_db", 1, "prediction_id == 40"))
    done = cli("verify", "--warehouse", copy, "--format", "json")
    first, *following = json.loads(done.stdout)["runs"][0]["faults"]
    [row] = first["rows"]
    assert (done.returncode, first["table"], first["column"]) == (1, "mode_losses", "lb_db")
    assert (row["prediction_id"], row["stored"] - row["defined"]) == (40, pytest.approx(1, 1e-2))
    assert "transforms/p533/steps/mode_losses.sql" in first["message"]
    assert "skywave prune" in first["cure"]
    assert {fault["table"] for fault in following} == {"mode_signals"}


@pytest.mark.parametrize("table", ["transmitters", "fading_deciles"])
def test_a_wrong_setting_or_reference_value_is_named_first(copy, table):
    column = "power_kw" if table == "transmitters" else TABLES[table].columns[-1]
    plant(copy, table, add(column, 0.5))
    first = faults_of(copy)[0]
    assert (first.check, first.table, first.column) == ("study", table, column)


def test_a_run_that_stores_only_results_is_held_to_the_working_made_again(tmp_path):
    skywave.run(small_study(store="results"), warehouse=tmp_path, direct=True)
    plant(tmp_path, "signals", add("es_dbuv_m", 0.1))
    assert [(f.table, f.column) for f in faults_of(tmp_path)] == [("signals", "es_dbuv_m")]


def test_a_large_run_is_sampled_aloud_unless_every_row_is_asked_for(copy, monkeypatch):
    def everywhere(rows):
        rows["fa_galactic_db"] += np.float32(1)

    monkeypatch.setitem(slices.MOST_ROWS, "requests", 12)
    plant(copy, "noise", everywhere)
    with skywave.open(copy) as catalog:
        sampled, whole = catalog.verify(), catalog.verify(every_row=True)
    assert "only 1 of its 4 paths" in " ".join(str(sampled).split())
    assert "noise" in sampled.runs[0].sampled and not whole.runs[0].sampled
    counts = [[(f.column, f.count) for f in found.runs[0].faults] for found in (sampled, whole)]
    assert counts == [[("fa_galactic_db", 12)], [("fa_galactic_db", 48)]]


def test_the_audits_run_unchanged_in_the_catalogue_and_keep_runs_apart(copy):
    skywave.run(small_study(name="other", r12=10, power_kw=1), warehouse=copy, direct=True)
    plant(copy, "mode_mufs", add("muf90_mhz", 30))
    with skywave.open(copy) as catalog:
        listed = catalog.sql("from meta.audits").itertuples()
        found = {one.audit: len(catalog.sql(one.query)) for one in listed}
    assert {name: rows for name, rows in found.items() if rows} == {"mufs_are_in_order": 1}


def test_one_changed_byte_is_caught_and_running_again_cures_it(cli, copy):
    file = file_of(copy, "noise")
    content = bytearray(file.read_bytes())
    content[len(content) // 3] ^= 1
    file.write_bytes(content)
    done = cli("verify", "--warehouse", copy, "--recompute")
    assert done.returncode == 1
    assert file.name in done.stdout and "SHA-256" in done.stdout and "not recomputed" in done.stdout
    skywave.run(small_study(), warehouse=copy, direct=True)
    assert cli("verify", "--warehouse", copy).returncode == 0


def test_missing_and_shortened_files_are_all_named(copy):
    file_of(copy, "requests").unlink()
    file_of(copy, "snr").write_bytes(b"PAR1")
    missing, short = (fault.message for fault in faults_of(copy))
    assert missing.startswith("parts/requests/") and missing.endswith("is missing.")
    assert short.startswith("parts/snr/") and "has 4 bytes" in short


def test_a_wrong_row_count_is_caught(copy):
    parts = Warehouse.at(copy).runs()[-1].parts
    wrong = [p.model_copy(update={"rows": 47}) if p.table == "snr" else p for p in parts]
    rewrite_manifest(copy, parts=wrong)
    assert "has 48 rows, and the manifest says 47" in faults_of(copy)[0].message


@pytest.mark.parametrize(
    ("table", "change", "check", "words"),
    [
        ("circuit_reliability", put("bcr_pct", 101), "schema", "bcr_pct"),
        ("noise", put("prediction_id", 1), "schema", "unique"),
        ("points", put("point_id", 1), "keys", "does not number the rows"),
        ("reference_frequencies", put("point_id", 9999), "keys", "9999, which points does not"),
        ("tx_antennas", put("antenna_id", 10**8), "keys", "which antennas does not"),
    ],
)
def test_schemas_and_ids_are_checked(copy, table, change, check, words):
    plant(copy, table, change)
    assert any(
        (fault.check, fault.table) == (check, table) and words in fault.message
        for fault in faults_of(copy)
    )


def test_a_run_cut_into_other_partitions_is_intact_in_full_and_by_sample(partitioned, monkeypatch):
    assert faults_of(partitioned) == []
    monkeypatch.setitem(slices.MOST_ROWS, "requests", 12)
    assert "intact, as far as it was sampled" in verification_text(
        verify(Warehouse.at(partitioned))
    )


def test_a_key_in_two_parts_is_caught(partitioned, tmp_path):
    copy = shutil.copytree(partitioned, tmp_path / "copy")
    plant(copy, "noise_maps", put("path_hour_id", 0), part_number=1)
    assert [fault.message for fault in faults_of(copy)] == [
        "Two parts of noise_maps have a row for path_hour_id 0."
    ]


def test_definitions_reach_the_last_partition_and_a_dropped_part_is_missed(partitioned, tmp_path):
    copy = shutil.copytree(partitioned, tmp_path / "copy")
    plant(copy, "noise", add("fa_galactic_db", 20), part_number=3)
    parts = Warehouse.at(copy).runs()[-1].parts
    kept = [p for p in parts if (p.table, p.partition) != ("reception_reliability", 2)]
    rewrite_manifest(copy, parts=kept)
    lacking, wrong = faults_of(copy)
    assert "lacks reception_reliability for partition 2" in lacking.message
    assert (wrong.column, wrong.rows[0]["prediction_id"]) == ("fa_galactic_db", 3 * 10**8)


@pytest.mark.parametrize("table", ["fixed_losses", "reception_reliability", "bandwidths"])
def test_a_missing_table_is_named(copy, table):
    run = Warehouse.at(copy).runs()[-1]
    rewrite_manifest(
        copy,
        parts=[part for part in run.parts if part.table != table],
        columns={name: own for name, own in run.columns.items() if name != table},
    )
    assert faults_of(copy)[0].message == f"The run lacks {table}, which its study leads to."


@pytest.mark.parametrize(("listed", "verdict"), [(True, "NOT VERIFIED"), (False, "FAILED")])
def test_a_table_with_one_more_column_is_never_called_intact(cli, copy, listed, verdict):
    warehouse = Warehouse.at(copy)
    run = warehouse.runs()[-1]
    [old] = run.parts_of("snr")
    rows = pq.read_table(warehouse.file_of(old))
    rows = rows.append_column("more_db", rows["snr_db"])
    pq.write_table(rows, sink := pa.BufferOutputStream())
    content = sink.getvalue().to_pybytes()
    sizes = {"sha256": hashlib.sha256(content).hexdigest(), "bytes": len(content)}
    warehouse.file_of(new := old.model_copy(update=sizes)).write_bytes(content)
    rewrite_manifest(
        copy,
        parts=[new if part is old else part for part in run.parts],
        columns=run.columns | ({"snr": rows.column_names} if listed else {}),
    )
    done = cli("verify", "--warehouse", copy)
    assert done.returncode == 1 and verdict in done.stdout and "intact" not in done.stdout


def test_a_damaged_manifest_is_a_fault_and_other_runs_are_still_checked(cli, copy):
    [sound] = Warehouse.at(copy).run_ids()
    (copy / "runs" / "20200101-000000-abcdef.json").write_text("{")
    damaged, other = verify(Warehouse.at(copy)).runs
    assert (damaged.faults[0].check, other.faults) == ("manifest", [])
    assert cli("verify", sound[-6:], "--warehouse", copy).returncode == 0
    assert cli("verify", "abcdef", "--warehouse", copy).returncode == 1
    assert cli("verify", "nothing", "--warehouse", copy).returncode == 2


def test_a_part_that_runs_share_is_checked_once(copy, monkeypatch):
    skywave.run(small_study(required_snr_db=30), warehouse=copy, direct=True)
    checked, check_part = [], verifying.check_part
    monkeypatch.setattr(
        verifying, "check_part", lambda *given: checked.append(given[1].path) or check_part(*given)
    )
    assert verify(Warehouse.at(copy)).ok
    assert sorted(checked) == sorted(
        {p.path for run in Warehouse.at(copy).runs() for p in run.parts}
    )


def test_recompute_says_when_the_bytes_are_identical(cli, small_warehouse):
    done = cli("verify", "--recompute", "--warehouse", small_warehouse)
    assert done.returncode == 0 and "tables are identical, byte for byte." in done.stdout


def recomputed(folder):
    with skywave.open(folder) as catalog:
        return catalog.verify("latest", recompute=True).runs[0]


def test_recompute_tolerates_the_last_bit_and_other_partitions(partitioned, tmp_path):
    def last_bit(rows):
        rows["fof2_mhz"] = np.nextafter(rows["fof2_mhz"], np.float32(99))

    copy = shutil.copytree(partitioned, tmp_path / "copy")
    plant(copy, "ionosphere", last_bit)
    checked = recomputed(copy)
    assert not checked.faults and "agree within rounding" in checked.recomputed


def test_recompute_names_the_first_table_and_row_that_differ(copy):
    plant(copy, "ionosphere", add("fof2_mhz", 0.01, "path_hour_id == 14"))
    plant(copy, "absorption", add("foe_mhz", 0.01))
    [fault] = [fault for fault in recomputed(copy).faults if fault.check == "recompute"]
    [row] = fault.rows
    assert "is ionosphere" in fault.message
    assert (row["path_hour_id"], row["column"]) == (14, "fof2_mhz")
    assert row["stored"] - row["recomputed"] == pytest.approx(0.01, abs=1e-5)
