"""`run`, `sql`, `tables` and `runs`."""

import csv
import io
import json
import shlex
import signal
import subprocess
import sys
import time
import tomllib
from pathlib import Path

import duckdb
import pytest
import yaml
from helpers import command, small_study

import skywave


@pytest.fixture
def ask(cli, small_warehouse):
    return lambda *arguments: cli(*arguments, "--warehouse", small_warehouse)


def test_every_command_that_run_offers_works(cli, tmp_path):
    odd = [{"name": "Bob's link", "from": "london", "to": "rome"}]
    study = small_study(circuits=odd, months=["2027-01", "2027-02"], r12=[10, 70.5])
    (tmp_path / "study.json").write_text(json.dumps(study))
    for _ in range(2):
        done = cli("run", tmp_path / "study.json", "--direct", "--warehouse", tmp_path / "a b")
    offered = [shlex.split(line)[1:] for line in done.stdout.split("Next:\n")[1].splitlines()]
    assert {arguments[0] for arguments in offered} == {"report", "explain", "sql", "tables"}
    assert [cli(*arguments).returncode for arguments in offered] == [0] * len(offered)


def test_the_example_runs_and_says_what_to_type_next(tmp_path, monkeypatch):
    monkeypatch.delenv("SKYWAVE_WAREHOUSE")
    result = command("run", "--direct", cwd=tmp_path)
    assert (result.returncode, result.stderr) == (0, "")
    assert "21,312 predictions" in result.stdout
    assert "cape-town" in result.stdout
    assert 'skywave sql "from predictions limit 10"' in result.stdout

    with duckdb.connect(tmp_path / "skywave-warehouse" / "catalog.duckdb", read_only=True) as plain:
        assert plain.sql("select count(*) from predictions").fetchall() == [
            ((3 + 9 * 12) * 24 * 8,)
        ]
        comments = "select comment from duckdb_columns() where column_name = 'li_db'"
        assert set(plain.sql(comments).fetchall()) == {("Absorption loss [Li, dB]",)}
        uncommented = "select view_name from duckdb_views() where not internal and comment is null"
        assert plain.sql(uncommented).fetchall() == []


def test_flags_replace_the_method_and_every_month(cli, tmp_path):
    study = small_study()
    study["circuits"][0]["months"] = "2030-05"
    (file := tmp_path / "study.yaml").write_text(yaml.safe_dump(study))
    flags = ["--method", "p533-9", "--month", "2027-07", "--warehouse", tmp_path]
    assert cli("run", file, "--direct", *flags).returncode == 0
    with skywave.open(tmp_path) as catalog:
        found = catalog.sql("select distinct study, method, year, month from predictions")
    assert found.to_numpy().tolist() == [["small", "p533-9", 2027, 7]]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--method", "p533-41"], "--method: 'p533-41'"),
        (["--month", "2027-13"], "--month: "),
        (["nowhere.yaml"], "nowhere.yaml"),
    ],
)
def test_bad_input_exits_2_before_anything_is_written(flags, words, cli, tmp_path):
    result = cli("run", *flags, "--warehouse", tmp_path / "new")
    assert (result.returncode, result.stdout) == (2, "")
    assert words in result.stderr
    assert not (tmp_path / "new").exists()


def test_sql_in_each_format(ask):
    query = "select 6.1::float as f, null as nothing, 'a,[b]' as text, sum(1) as n from predictions"
    assert json.loads(ask("sql", query, "--format", "json").stdout) == [
        {"f": 6.1, "nothing": None, "text": "a,[b]", "n": 48}
    ]
    assert ask("sql", query, "--format", "csv").stdout == 'f,nothing,text,n\n6.1,,"a,[b]",48\n'
    assert ask("sql", query).stdout.splitlines()[-1].split() == ["6.1", "a,[b]", "48"]


def test_text_stays_text(ask):
    printed = ask("sql", "select '=1+1' as a, -3 as b, '-3' as c", "--format", "csv").stdout
    assert list(csv.reader(io.StringIO(printed)))[1] == ["'=1+1", "-3", "-3"]
    assert "\x1b" not in ask("sql", "select chr(27) || '[2J' as a").stdout


@pytest.mark.parametrize(
    "query",
    [
        "describe predictions",
        "summarize paths",
        "show tables",
        "pivot predictions on frequency_mhz using avg(bcr_pct) group by hour_utc",
        "select count(*) from fof2_coefficients; ",
        "from history.predictions",
        "explain select 1",
        "explain (analyze) from paths",
        "describe pivot modes on layer using max(hops) group by path_hour_id",
        "-- A remark, in Español\npivot modes on layer using max(hops) group by path_hour_id",
        "select count(copy) from range(2) as numbers(copy)",
    ],
)
def test_every_kind_of_query_is_taken(query, ask):
    result = ask("sql", query, "--format", "json")
    assert result.returncode == 0, result.stderr
    assert json.loads(result.stdout)


@pytest.mark.parametrize(
    "statement",
    [
        "drop view predictions",
        "copy (select 1) to '{file}'",
        "select 1; copy (select 1) to '{file}'",
        "explain analyze copy (select 1) to '{file}'",
        "copy (pivot paths on path_id) to '{file}'",
        "attach '{file}'",
        "with c as (copy (select 1) to '{file}') select 1",
        "explain analyze with c as (copy (select 1) to '{file}') select 1",
        "with c as (/* a */ copy (select 1) to '{file}') pivot paths on path_id",
        "from enable_logging(storage = 'file', storage_path = '{file}')",
        "pivot (select 1 as a from \"Enable_Profiling\"(save_location = '{file}')) on a",
        "from query('from enable_' || 'logging(storage_path = ''{file}'')')",
        "",
    ],
)
def test_sql_is_read_only(statement, ask, tmp_path):
    result = ask("sql", statement.format(file=tmp_path / "written"))
    assert result.returncode == 2
    assert "one query" in result.stderr
    assert not list(tmp_path.iterdir())


def test_a_query_may_read_the_users_own_file(ask, tmp_path):
    (file := tmp_path / "own.csv").write_text("circuit\nrome\n")
    query = f"select count(*) from predictions join read_csv('{file}') using (circuit)"
    assert ask("sql", query).stdout.split()[-1] == "12"


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_ends_a_query_quietly(small_warehouse):
    # It says when the query is about to start, and heeds Ctrl-C even if the tests do not.
    program = """if True:
        import signal, skywave.cli.commands.queries as queries
        from skywave.cli import main
        signal.signal(signal.SIGINT, signal.default_int_handler)
        show = queries.print_query
        queries.print_query = lambda *given: print(flush=True) or show(*given)
        main()"""
    query = "select sum(hash(range)) from range(1000000000000)"
    arguments = [sys.executable, "-c", program, "sql", query, "--warehouse", small_warehouse]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            process.stdout.readline()
            time.sleep(1)
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=30)[1] == b""
            assert process.returncode == -signal.SIGINT
        finally:
            process.kill()


def test_a_wrong_query_is_bad_input(ask):
    result = ask("sql", "select bcr from predictions")
    assert result.returncode == 2
    assert "bcr_pct" in result.stderr


def test_a_long_result_says_that_it_was_cut(ask):
    result = ask("sql", "from range(1500)")
    assert result.stdout.split()[-1] == "999"
    assert "first 1,000 rows" in result.stderr


def test_tables_lists_and_describes(ask):
    listed = {
        row["table_name"]: row["kind"]
        for row in json.loads(ask("tables", "--format", "json").stdout)
    }
    assert [listed[name] for name in ("predictions", "circuits", "modes", "auroral_losses")] == [
        "view", "study", "step", "reference",
    ]  # fmt: skip
    described = ask("tables", "mode_losses").stdout
    assert "One row per prediction and counted mode" in described
    assert any("li_db" in line and "P.533 (20)" in line for line in described.splitlines())
    unknown = ask("tables", "mode_loses")
    assert unknown.returncode == 2
    assert "Did you mean 'mode_losses'?" in unknown.stderr


def test_runs(ask):
    [run] = json.loads(ask("runs", "--format", "json").stdout)
    assert (run["study"], run["method"], run["months"], run["predictions"]) == (
        "small",
        "sg3",
        "2027-01",
        48,
    )


def test_a_missing_warehouse_says_how_to_make_one(cli, tmp_path):
    result = cli("runs", "--warehouse", tmp_path / "none")
    assert result.returncode == 2
    assert "skywave run" in result.stderr
    assert not (tmp_path / "none").exists()


def test_help_imports_nothing_heavy():
    result = command("--help", PYTHONPROFILEIMPORTTIME="1")
    imported = {line.split("|")[-1].strip() for line in result.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"numpy", "pandas", "duckdb", "prefect", "pydantic", "pyarrow"}


def test_python_queries_take_parameters(small_warehouse):
    with skywave.open(small_warehouse) as catalog:
        assert len(catalog.sql("from predictions where circuit = ?", ["rome"])) == 12
        assert "li_db" in catalog.describe("mode_losses")["column_name"].tolist()
        assert "snr" in catalog.tables()["table_name"].tolist()
        with pytest.raises(skywave.InputError):
            catalog.sql("create table t (a int)")


def test_redirected_output_is_utf_8_whatever_the_code_page(small_warehouse):
    query = ("sql", "select 'Łódź' as name", "--format", "csv", "--warehouse", small_warehouse)
    assert command(*query, PYTHONIOENCODING="cp1252").stdout.split() == ["name", "Łódź"]


def test_the_version_is_the_packages(cli):
    project = tomllib.loads((Path(__file__).parents[3] / "pyproject.toml").read_text("utf-8"))
    assert cli("--version").stdout == f"skywave {project['project']['version']}\n"


def test_a_run_does_not_tell_the_folders_of_its_inputs(tmp_path):
    (own := tmp_path / "private" / "study").mkdir(parents=True)
    (own.parent / "sites.csv").write_text("name,lat,lon\na,50,0\nb,40,10\n")
    study = small_study(stations="../sites.csv", circuits=[{"from": "a", "to": "b"}])
    (own / "s.json").write_text(json.dumps(study))
    skywave.run(own / "s.json", warehouse=tmp_path / "w", direct=True)
    [manifest] = (tmp_path / "w" / "runs").iterdir()
    assert set(json.loads(manifest.read_bytes())["inputs"]) == {"s.json", "sites.csv"}
    assert b"private" not in manifest.read_bytes()
