"""A study's own tables, from their files to every command."""

import json
import shutil
from pathlib import Path

import duckdb
import pytest
from helpers import small_study
from planting import add, plant

import skywave
from skywave import InputError, InputWarning, SkywaveError
from skywave.api.monthly_summary import write_closing_files
from skywave.catalog.own import sandbox
from skywave.flows.planning import plan
from skywave.formats.studies import load_study
from skywave.warehouse.store import Warehouse

EXAMPLE = Path(__file__).parents[2] / "examples" / "own"
SHORT = "below_target should be empty, and has 1 row.*circuit ottawa"


def run(folder, **options):
    return skywave.run(folder / "study.yaml", warehouse=folder / "w", direct=True, **options)


def edit(file, old, new):
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new))


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    folder = shutil.copytree(EXAMPLE, tmp_path_factory.mktemp("own") / "a[1]*")
    with pytest.warns(InputWarning, match=SHORT):
        run(folder)
    return folder


@pytest.fixture
def copy(example, tmp_path):
    return shutil.copytree(example, tmp_path / "copy")


@pytest.fixture
def planned(tmp_path):
    def with_files(**files):
        for name, text in files.items():
            (tmp_path / name.replace("__", ".")).write_text(text, encoding="utf-8")
        names = [str(tmp_path / name.replace("__", ".")) for name in files]
        return plan(load_study(small_study(tables=names)).study).study.tables

    return with_files


def test_a_plain_duckdb_has_the_table_with_its_comments_and_lineage(example):
    with duckdb.connect(example / "w/catalog.duckdb", read_only=True) as shell:
        rows = shell.sql("from predictions where hour_utc between 8 and 17").df()
        usable = rows[rows.frequency_mhz <= rows.hpf_mhz]
        expected = usable.groupby(["circuit", "hour_utc"]).bcr_pct.max().groupby("circuit").mean()
        stored = dict(shell.sql("select circuit, mean_pct from office_hours").fetchall())
        assert stored == pytest.approx(expected.to_dict())
        comment = "select comment from duckdb_columns() where table_name = 'office_hours'"
        assert ("Mean of the hours' best reliability [%]",) in shell.sql(comment).fetchall()
        made_from = "select made_from from meta.lineage where table_name = 'below_target'"
        assert set(shell.sql(made_from).fetchall()) == {("office_hours",), ("targets",)}


def test_only_what_a_change_reaches_is_made_again_and_diff_shows_it(copy, cli):
    edit(copy / "targets.csv", "ottawa,50", "ottawa,1")
    again = run(copy)
    assert again.computed == ("below_target",) and "office_hours" in again.reused
    with skywave.open(copy / "w") as catalog:
        assert catalog.sql("from below_target").empty
        assert len(catalog.sql("from history.below_target")) == 1
        found = {one.name: one for one in catalog.diff("previous", "latest").views}
    assert (found["below_target"].gone, found["targets"].new) == (1, 1)
    assert "office_hours" not in found
    assert "below_target" in cli("diff", "previous", "latest", "--warehouse", copy / "w").stdout


def test_a_check_may_stop_the_run(copy):
    edit(copy / "below_target.sql", "warn unless", "stop unless")
    with pytest.raises(SkywaveError, match=f"{SHORT}(?s:.*)Nothing was published"):
        run(copy)
    assert len(Warehouse.at(copy / "w").runs()) == 1


def test_the_monthly_summary_and_the_report_warn(copy):
    warehouse = Warehouse.at(copy / "w")
    summary = write_closing_files(warehouse, warehouse.runs()[0]).read_text("utf-8")
    assert "## Warnings" in summary and "should be empty" in summary.partition("## Warnings")[2]


def test_explain_tables_and_export_know_it(example, cli, tmp_path):
    where = ("--warehouse", example / "w")
    text = cli("explain", "--table", "office_hours", "--circuit", "rome", *where).stdout
    assert "predictions has 96 rows with the same circuit, year, month" in " ".join(text.split())
    found = json.loads(cli("explain", "--table", "below_target", "--format", "json", *where).stdout)
    assert found["tables"][1]["rows"] == [{"circuit": "ottawa", "target_pct": 50}]
    assert "Mean of the hours" in cli("tables", "office_hours", *where).stdout
    assert cli("export", tmp_path / "out", *where).returncode == 0
    assert (tmp_path / "out/targets.csv").read_text("utf-8-sig").split()[1:] == [
        '"rome",80',
        '"ottawa",50',
    ]


def test_it_verifies_recomputes_and_travels_in_an_archive(example, cli, tmp_path):
    assert cli("verify", "--recompute", "--warehouse", example / "w").returncode == 0
    assert cli("export", tmp_path / "run.zip", "--warehouse", example / "w").returncode == 0
    assert cli("import", tmp_path / "run.zip", "--warehouse", tmp_path / "w").returncode == 0
    with skywave.open(tmp_path / "w") as catalog:
        assert list(catalog.sql("from below_target")["circuit"]) == ["ottawa"]


def test_verify_names_a_forged_value(copy):
    plant(copy / "w", "office_hours", add("mean_pct", -1))
    with skywave.open(copy / "w") as catalog:
        faults = catalog.verify().runs[0].faults
    assert (faults[0].table, faults[0].column) == ("office_hours", "mean_pct")


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"a__sql": "from b", "b__sql": "from a"}, "made from each other: . reads . reads"),
        ({"snr__sql": "select 1 as x"}, "snr.sql.*has a table 'snr' already"),
        ({"a__sql": "select snr_dB, bcr from predictions"}, "a.sql.*bcr"),
        ({"a__sql": "from prediction"}, "Did you mean 'predictions'"),
        ({"a__sql": "select max(snr_db) from snr"}, "needs a plain name"),
        ({"a__sql": "-- key: circuit\nselect 1 as x"}, "declares the column 'circuit'"),
        ({"a__sql": "-- warn unless empty\nselect 1 as x"}, "line 1.*needs a colon.*warn unless:"),
        ({"a__sql": "-- Stop unless x > 1\nselect 1 as x"}, "line 1.*needs a colon.*stop unless:"),
        ({"a__sql": "-- warn unles: x > 1\nselect 1 as x"}, "line 1.*warn unless"),
        ({"a__sql": "-- warn unless: y > 1\nselect 1 as x"}, "in the check 'y > 1'"),
        ({"a__sql": "select random() as x"}, "other rows each time"),
        ({"a__sql": "select [1] as x"}, "unnest it"),
        ({"a__sql": "from 'list.csv'"}, "Name the file in the study's `tables`"),
        ({"a__sql": "from read_text('{folder}/a.sql')"}, "a.sql reads a file"),
        ({"a__sql": "with c as (copy (select 1) to '{folder}/out') select 1 as x"}, "a.sql"),
        ({"a__sql": "select 1 as x; copy (select 1) to '{folder}/out'"}, "a.sql"),
    ],
)
def test_a_fault_is_refused_before_anything_runs(planned, tmp_path, files, words):
    with pytest.raises(InputError, match=f"(?s){words}"):
        planned(**{name: text.format(folder=tmp_path) for name, text in files.items()})
    assert not (tmp_path / "out").exists()


def test_a_list_keeps_codes_as_text_and_reads_decimal_commas(planned):
    [own] = planned(sites__csv="Sites in 2027\nCircuit;Code;Höhe (m);Masts\n1;007;12,5;2\n2;8;;3\n")
    assert own.columns == {"circuit": "text", "code": "text", "hohe_m": "float64", "masts": "int64"}
    assert own.rows == (("1", "007", 12.5, 2), ("2", "8", None, 3))


@pytest.mark.parametrize(("cells", "odd"), [("9\n10\nn/a", "n/a"), ("9 %\n10 %", "9 %")])
def test_a_column_that_is_nearly_of_numbers_gives_a_warning(planned, cells, odd):
    lines = "".join(f"a,{cell}\n" for cell in cells.split("\n"))
    with pytest.warns(InputWarning, match=f"line .*'{odd}' is not a number"):
        [own] = planned(sites__csv=f"site,target\n{lines}")
    assert own.columns["target"] == "text"


@pytest.mark.filterwarnings("ignore::skywave.InputWarning")
@pytest.mark.parametrize(
    ("query", "limit", "words"),
    [
        ("-- key: x\nfrom (values (1), (1)) as t(x)", {}, "key .x. is unique"),
        ("-- range of x: 0 to 1\nselect 2 as x", {}, "Column x fails"),
        ("select sum(hash(range)) as x from range(1e15::bigint)", {"MOST_SECONDS": 0.3}, "ran for"),
        ("select list(range)[5] as x from range(1e9::bigint)", {"MEMORY": "50MB"}, "of memory"),
    ],
)
def test_what_shows_only_in_the_rows_stops_the_run(copy, monkeypatch, query, limit, words):
    (copy / "below_target.sql").write_text(query)
    for name, value in limit.items():
        monkeypatch.setattr(sandbox, name, value)
    with pytest.raises(InputError, match=f"(?s)below_target.sql.*{words}"):
        run(copy)
    assert len(Warehouse.at(copy / "w").runs()) == 1
