"""LF/MF work in a warehouse: beside HF, explained, audited, compared and reused."""

import re
from pathlib import Path

import duckdb
import pandas as pd
import pytest
import yaml
from helpers import small_study, tables_of
from lfmf_studies import circuit, lfmf_study
from pytest import approx

import skywave
from skywave.catalog.audits import audits
from skywave.schemas.tables import TABLES
from skywave.transforms.engine.graph import graph
from skywave.transforms.engine.sql import scratch_connection
from skywave.transforms.p1147 import igrf

REPOSITORY = Path(__file__).parents[1]
EXAMPLE = REPOSITORY / "examples" / "lfmf.yaml"


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    """A warehouse with the example and an HF circuit in one study."""
    study = yaml.safe_load(EXAMPLE.read_text(encoding="utf-8"))
    study["circuits"] = [{"name": "hf", "from": "droitwich", "to": "madrid", "frequencies_mhz": 6}]
    return skywave.run(study, warehouse=tmp_path_factory.mktemp("mixed"), direct=True).warehouse


@pytest.fixture(scope="module")
def example_tables():
    return tables_of(EXAMPLE)


def test_one_study_holds_both_bands(mixed):
    with skywave.open(mixed) as catalog:
        assert len(catalog.sql("from predictions")) == 24
        rows = catalog.sql("from lfmf_predictions")
        assert catalog.verify(recompute=True).ok
    assert len(rows) == 3 * 24 + 11 * 16 * 3 + 8 * 149
    assert set(rows["lfmf_method"]) == {"p1147-0"}
    missing = rows[rows["field_strength_dbuv_m"].isna() & (rows["area"] == "west-europe")]
    assert set(missing["circuit"] + ": " + missing["out_of_range"]) == {
        "west-europe:52,-2: shorter than 50 km"
    }


def test_the_worked_example_is_true(mixed):
    page = (REPOSITORY / "docs" / "lfmf.md").read_text(encoding="utf-8")
    stated = re.findall(r"^\| `(\w+)` \| ([\d.]+) \|", page.split("## A worked example")[1], re.M)
    with skywave.open(mixed) as catalog:
        tables = catalog.explain("mf-madrid", 18).tables
    found = {name: value for rows in tables.values() for name, value in rows[0].items()}
    assert len(stated) == 17
    assert {name: f"{found[name]:.2f}" for name, _ in stated} == dict(stated)


@pytest.mark.parametrize(
    ("flags", "shown"),
    [
        ("--circuit lf-bergen --hour 0 --frequency 0.198", "lfmf_sea_gains"),
        ("--circuit west-europe:52,-2 --hour 0", "shorter than 50 km"),
        ("--table lfmf_interference --circuit mf-madrid", "bari"),
        (
            "--table lfmf_separations --where tx_bearing_deg=180 --where time_pct=10",
            "lfmf_crossings",
        ),
    ],
)
def test_explain_follows_lfmf_rows(cli, mixed, flags, shown):
    done = cli("explain", *flags.split(), "--warehouse", mixed)
    assert (done.returncode, done.stderr) == (0, "")
    assert shown in " ".join(done.stdout.split())


@pytest.mark.parametrize(
    "name",
    ["lfmf_cautions", "lfmf_single_ratios", "lfmf_interference_ratios", "lfmf_crossings"],
)
def test_a_sql_step_runs_unchanged_in_the_catalogue(mixed, name):
    with duckdb.connect(mixed / "catalog.duckdb", read_only=True) as shell:
        again = shell.sql(graph().steps[name].definition.query)
        stored = shell.sql(f"from {name}")
        ours, theirs = (
            rows.order(", ".join(TABLES[name].key)).fetchall() for rows in (again, stored)
        )
    assert ours and ours == [approx(row) for row in theirs]


@pytest.mark.parametrize(
    ("audit", "table", "column", "change"),
    [
        ("lfmf_requests_have_results_or_a_reason", "lfmf_signals", "lfmf_prediction_id", 1),
        ("lfmf_interferers_share_the_channel", "lfmf_interferers", "lfmf_circuit_id", -1),
        ("lfmf_field_stays_below_beyond_the_separation", "lfmf_crossings", "separation_km", -200),
    ],
)
def test_an_audit_finds_a_changed_value(example_tables, audit, table, column, change):
    def offenders(tables):
        with scratch_connection(
            {name: tables[name] for name in audits()[audit].tables}
        ) as database:
            return len(database.sql(audits()[audit].query).fetchall())

    changed = example_tables[table].assign(**{column: example_tables[table][column] + change})
    assert offenders(example_tables) == 0 < offenders(example_tables | {table: changed})


def test_export_writes_one_circuit_with_its_interferer(cli, mixed, tmp_path):
    done = cli("export", tmp_path / "out", "--circuit", "mf-madrid", "--warehouse", mixed)
    assert (done.returncode, done.stderr) == (0, "")
    [file] = (tmp_path / "out").rglob("lfmf_predictions.csv")
    fields = pd.read_csv(file).set_index(["circuit", "hour_utc"])["field_strength_dbuv_m"]
    assert len(fields) == 2 * 24 and fields["mf-madrid", 18] == approx(48.14, abs=0.005)
    circuits = pd.read_csv(file.with_stem("lfmf_circuits"))["circuit"]
    assert sorted(circuits) == ["mf-madrid", "mf-madrid/bari"]
    ratios = pd.read_csv(file.with_stem("lfmf_interference"))
    assert list(ratios["interfering_circuit"]) == ["mf-madrid/bari"]


def test_a_change_recomputes_only_what_it_touches(cli, tmp_path, monkeypatch):
    def computed(**keys):
        study = lfmf_study(circuit((8, 72), (8, 82)), hours_utc=20, europe=False, **keys)
        return set(skywave.run(study, warehouse=tmp_path, direct=True).computed)

    computed()
    stronger = computed(power_kw=10)
    assert "lfmf_signals" in stronger and not stronger & {"lfmf_sun", "lfmf_polarisation"}
    difference = cli("diff", "previous", "latest", "--warehouse", tmp_path).stdout
    assert "lfmf_predictions" in difference and "reference_field_strength_dbuv_m" in difference

    for module in ("transforms.p1147.igrf", "flows.planning.sections.lfmf"):
        monkeypatch.setattr(f"skywave.{module}.installed_model", lambda: "IGRF15")
    assert computed(power_kw=10) == {"lfmf_polarisation"}


def test_a_worker_with_another_igrf_is_refused():
    with pytest.raises(skywave.SkywaveError, match="Install the same ppigrf"):
        igrf.require_model("IGRF13, ppigrf 1.0.0")


def test_hf_alone_makes_no_lfmf_table():
    assert not [name for name in tables_of(small_study(hours_utc=0)) if "lfmf" in name]


def test_the_shared_study_runs(cli, shared, tmp_path):
    done = cli("run", shared / "studies" / "lfmf.yaml", "--direct", "--warehouse", tmp_path)
    assert "48 predictions" in done.stdout and re.search(r"mf-madrid +p1147-0 +693", done.stdout)
