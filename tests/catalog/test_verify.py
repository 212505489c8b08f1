import json
import shutil

import numpy as np
import pytest
from helpers import small_study
from planting import add, drop_first, drop_last, plant, put, rewrite_manifest

import skywave
from skywave.catalog import verify as verifying
from skywave.catalog.audits import audits
from skywave.catalog.verify import verify
from skywave.flows.direct import run_direct
from skywave.flows.planning import plan
from skywave.flows.run import Run
from skywave.formats.studies import load_study
from skywave.warehouse.store import Warehouse

SIGNAL = "es_dbuv_m == es_dbuv_m"
BLENDED = "es_dbuv_m == es_dbuv_m and es_dbuv_m != field_strength_dbuv_m"
LONG = "es_dbuv_m != es_dbuv_m and field_strength_dbuv_m == field_strength_dbuv_m"
PLANTS = [
    ("bcr_follows_from_snr", "circuit_reliability", add("bcr_pct", 0.05, "0 < bcr_pct < 49")),
    ("bcr_follows_from_snr", "circuit_reliability", add("bcr_pct", 0.05, "51 < bcr_pct < 99")),
    ("brr_combines_frequencies", "reception_reliability", add("brr_pct", 0.05, "brr_pct < 99")),
    ("brr_combines_frequencies", "reception_reliability", drop_first),
    ("counted_modes_have_losses", "mode_selection", put("counted", False, "counted")),
    ("counted_modes_have_losses", "mode_losses", drop_first),
    ("distance_is_the_great_circle", "paths", add("distance_km", 0.05)),
    ("every_request_has_results", "signals", drop_first),
    ("every_request_has_results", "noise", drop_first),
    ("every_request_has_results", "snr", add("circuit_id", 1)),
    ("every_request_has_results", "circuit_reliability", drop_last),
    ("field_strength_blends_by_distance", "signals", add("field_strength_dbuv_m", 0.05, BLENDED)),
    ("field_strength_blends_by_distance", "signals", add("field_strength_dbuv_m", 0.05, LONG)),
    ("field_strength_blends_by_distance", "signals", put("field_strength_dbuv_m", np.nan, SIGNAL)),
    ("free_space_loss_follows_from_range", "mode_losses", add("lbf_db", 0.05)),
    ("losses_sum_to_lb", "mode_losses", add("li_db", 0.05)),
    ("losses_sum_to_lb", "fixed_losses", add("lz_db", 0.05, "lg_db > 4")),
    ("mode_strength_follows_from_lb", "transmitters", add("power_kw", 0.1, "circuit_id == 3")),
    ("mode_strength_follows_from_lb", "mode_signals", drop_first),
    ("modes_sum_to_es", "signals", add("es_dbuv_m", 0.05)),
    ("modes_sum_to_es", "signals", put("es_dbuv_m", np.nan, SIGNAL)),
    ("modes_sum_to_es", "signals", put("es_dbuv_m", 1, LONG)),
    ("mufs_are_in_order", "mode_mufs", add("muf90_mhz", 30)),
    ("mufs_are_in_order", "path_mufs", put("muf10_mhz", 1)),
    ("mufs_are_in_order", "operational_mufs", add("owf_mhz", 30)),
    ("noise_sums_to_total", "noise", add("fa_total_db", 0.05)),
    ("path_muf_is_the_lowest_modes", "path_mufs", add("basic_muf_mhz", 0.01, "path_hour_id == 14")),
    ("receiver_power_follows_from_field", "signals", add("receiver_power_dbw", 0.05, BLENDED)),
    ("receiver_power_follows_from_field", "long_path_signals", add("rx_gain_dbi", 1)),
    ("screened_modes_are_left_out", "mode_selection", put("screening_mhz", 29, "counted")),
    ("screened_modes_are_left_out", "mode_selection", put("screening_mhz", 1, "not counted")),
    ("snr_deciles_combine_signal_and_noise", "noise", add("du_total_db", 0.1)),
    ("snr_deciles_combine_signal_and_noise", "snr", add("snr90_db", 0.05)),
    ("snr_follows_from_power_and_noise", "bandwidths", add("bandwidth_hz", 30)),
    ("snr_follows_from_power_and_noise", "snr", put("snr_db", np.nan, "snr_db == snr_db")),
    ("timetables_are_requested", "timetables", drop_first),
    ("timetables_are_requested", "requests", drop_last),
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


def test_the_command_names_the_audit_its_row_and_the_cure(cli, copy):
    plant(copy, "mode_losses", add("li_db", 1, "prediction_id == 40"))
    done = cli("verify", "--warehouse", copy)
    assert done.returncode == 1
    assert "losses_sum_to_lb: A mode's loss terms sum to Lb" in done.stdout
    assert "skywave prune" in done.stdout
    [fault] = faults_of(copy)
    [row] = fault.rows
    assert (row["prediction_id"], row["expected_db"] - row["lb_db"]) == (40, pytest.approx(1, 1e-3))


def test_the_audits_run_unchanged_in_the_catalogue_and_keep_runs_apart(copy):
    skywave.run(small_study(name="other", r12=10, power_kw=1), warehouse=copy, direct=True)
    plant(copy, "noise", add("fa_galactic_db", 20))
    with skywave.open(copy) as catalog:
        listed = catalog.sql("from meta.audits").itertuples()
        found = {one.audit: len(catalog.sql(one.query)) for one in listed}
    assert {name: rows for name, rows in found.items() if rows} == {"noise_sums_to_total": 1}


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
    [fault] = faults_of(copy)
    assert fault.check == check and words in fault.message


def test_a_key_in_two_parts_is_caught(partitioned, tmp_path):
    assert faults_of(partitioned) == []
    copy = shutil.copytree(partitioned, tmp_path / "copy")
    plant(copy, "noise_maps", put("path_hour_id", 0), part_number=1)
    assert [fault.message for fault in faults_of(copy)] == [
        "Two parts of noise_maps have a row for path_hour_id 0."
    ]


def test_audits_reach_the_last_partition_and_a_dropped_part_is_missed(partitioned, tmp_path):
    copy = shutil.copytree(partitioned, tmp_path / "copy")
    plant(copy, "noise", add("fa_galactic_db", 20), part_number=3)
    parts = Warehouse.at(copy).runs()[-1].parts
    kept = [p for p in parts if (p.table, p.partition) != ("reception_reliability", 2)]
    rewrite_manifest(copy, parts=kept)
    lacking, audit = faults_of(copy)
    assert "lacks reception_reliability for partition 2" in lacking.message
    assert (audit.check, audit.rows[0]["prediction_id"]) == ("noise_sums_to_total", 3 * 10**8)


def test_an_audit_is_skipped_for_a_run_without_one_of_its_tables(copy):
    run = Warehouse.at(copy).runs()[-1]
    rewrite_manifest(
        copy,
        parts=[part for part in run.parts if part.table != "fixed_losses"],
        columns={name: own for name, own in run.columns.items() if name != "fixed_losses"},
    )
    [checked] = verify(Warehouse.at(copy)).runs
    assert not checked.faults
    assert "losses_sum_to_lb" not in checked.audits and "modes_sum_to_es" in checked.audits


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


def test_recompute_names_the_first_table_and_row_that_no_audit_covers(copy):
    plant(copy, "ionosphere", add("fof2_mhz", 0.01, "path_hour_id == 14"))
    plant(copy, "absorption", add("foe_mhz", 0.01))
    [fault] = recomputed(copy).faults
    [row] = fault.rows
    assert "is ionosphere" in fault.message
    assert (row["path_hour_id"], row["column"]) == (14, "fof2_mhz")
    assert row["stored"] - row["recomputed"] == pytest.approx(0.01, abs=1e-5)


def test_recompute_catches_a_study_or_a_method_that_is_not_the_runs(copy):
    run = Warehouse.at(copy).runs()[-1]
    choices = run.choices | {"method": run.choices["method"] | {"lz_db": 1.5}}
    rewrite_manifest(copy, study=run.study | {"power_kw": 20}, choices=choices)
    method, table = recomputed(copy).faults
    assert "lz_db was 1.5 and is now 9.14" in method.message
    assert "is transmitters" in table.message

    rewrite_manifest(copy, study=run.study | {"method": "p533-99"})
    assert "Its study is refused" in recomputed(copy).faults[0].message
