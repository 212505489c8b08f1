"""The catalogue follows its warehouse, wherever that is and whoever has it open."""

import hashlib
import os
import shutil
import subprocess
import sys

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from helpers import small_study
from warehouses import SMALL_PREDICTIONS, answer, copy_of, files_in, publish_again

import skywave
from skywave.catalog.database.build import refresh_catalog
from skywave.catalog.database.connect import connect
from skywave.schemas.choices import CHOICE_TABLES
from skywave.schemas.tables import OWNERS, TABLES, VIEWS
from skywave.warehouse.store import Warehouse

COUNT = "select count(*) from predictions"


@pytest.fixture
def warehouse(small_warehouse, tmp_path):
    return copy_of(small_warehouse, tmp_path / "warehouse")


def test_every_view_answers_with_its_comments_in_a_plain_duckdb(small_warehouse):
    with duckdb.connect() as connection:
        connection.execute(f"attach '{small_warehouse / 'catalog.duckdb'}' as theirs (read_only)")
        views = connection.sql(
            "select schema_name, table_name, bool_and(comment is not null) from duckdb_columns() "
            "where database_name = 'theirs' and schema_name != 'meta' group by all"
        ).fetchall()
        assert {name for _, name, _ in views} == {*TABLES, *VIEWS, *CHOICE_TABLES}
        for schema, name, commented in views:
            assert commented
            connection.sql(f"from theirs.{schema}.{name} limit 1").fetchall()


def test_plain_views_show_the_newest_run_of_each_study_and_month(tmp_path):
    old, new = (
        skywave.run(small_study(**changes), warehouse=tmp_path, direct=True).run_id
        for changes in ({"months": ["2027-01", "2027-02"]}, {"months": "2027-02", "power_kw": 1})
    )
    warehouse = Warehouse.at(tmp_path)
    replaced = publish_again(warehouse, -1).run_id
    other = publish_again(warehouse, 0, study_name="other").run_id
    alone = skywave.run(small_study(), warehouse=tmp_path / "january", direct=True)
    with connect(warehouse) as connection, connect(Warehouse(alone.warehouse)) as january:

        def counts(view):
            return dict(
                connection.sql(f"select run_id, count(*) from {view} group by 1").fetchall()
            )

        assert set(connection.sql("select run_id, month from predictions").fetchall()) == {
            (old, 1), (new, 2), (other, 1), (other, 2),
        }  # fmt: skip
        for name in [*VIEWS, *(n for n, table in TABLES.items() if table.scope != "reference")]:
            plain, every = counts(name), counts(f"history.{name}")
            [(expected,)] = january.sql(f"select count(*) from {name}").fetchall()
            assert plain.get(old, 0) == expected, name
            assert replaced not in plain
            assert every.get(old) == every.get(replaced) == every.get(other) == plain.get(other)
            assert every.get(new) == plain.get(new)
            for column in set(TABLES[name].columns if name in TABLES else ()) & OWNERS.keys():
                owner = OWNERS[column]
                if expected and owner.name != name:
                    dangling = connection.sql(
                        f"select run_id, {column} from {name} where {column} is not null "
                        f"except select run_id, {owner.id} from {owner.name}"
                    )
                    assert dangling.fetchall() == [], (name, column)


def test_a_copy_never_reads_the_old_places_files(warehouse, tmp_path):
    assert answer(warehouse, COUNT) == [(SMALL_PREDICTIONS,)]
    copy = copy_of(warehouse.root, tmp_path / "copy")
    for file in warehouse.root.rglob("*.parquet"):
        file.write_bytes(b"spoilt")
    assert answer(copy, COUNT) == [(SMALL_PREDICTIONS,)]
    with duckdb.connect(copy.catalog_file, read_only=True) as connection:
        assert connection.sql(COUNT).fetchall() == [(SMALL_PREDICTIONS,)]


@pytest.mark.filterwarnings("error")
def test_a_warehouse_moved_to_an_awkward_folder_serves_every_command(warehouse, tmp_path, cli):
    name = "O'Neil [a] {b} %20 #é 電波" + ("" if os.name == "nt" else ' "q" *?x=1')
    moved = tmp_path / "month=7" / name
    # A pattern would match this neighbour too, and double every row.
    shutil.copytree(warehouse.root, moved.with_name(name.replace("*", "**").replace("[a]", "a")))
    warehouse.root.rename(moved)
    result = skywave.run(small_study(name="b", required_snr_db=3), warehouse=moved, direct=True)
    assert "snr" in result.reused
    query = "select month, count(*) from predictions group by month"
    assert answer(Warehouse(moved), query) == [(1, 2 * SMALL_PREDICTIONS)]
    for command in (("verify", "latest"), ("export", moved / "out", "--table", "snr")):
        assert cli(*command, "--warehouse", moved).returncode == 0


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("keep", [None, 0, 20_000])
def test_a_lost_or_cut_catalogue_is_rebuilt(small_warehouse, warehouse, keep):
    warehouse.catalog_file.unlink()
    if keep is not None:
        warehouse.catalog_file.write_bytes((small_warehouse / "catalog.duckdb").read_bytes()[:keep])
    for leftover in ("catalog.duckdb.wal", "catalog.new"):
        (warehouse.root / leftover).write_bytes(b"of a process that was killed")
    assert answer(warehouse, COUNT) == [(SMALL_PREDICTIONS,)]
    assert {file.name for file in warehouse.root.glob("catalog.*")} <= {
        "catalog.duckdb",
        "catalog.lock",
    }


def test_a_lost_part_fails_only_the_queries_that_need_it(warehouse, cli):
    [part] = warehouse.runs()[0].parts_of("snr")
    warehouse.file_of(part).unlink()
    assert answer(warehouse, "select count(*) from signals") == [(SMALL_PREDICTIONS,)]
    result = cli("sql", COUNT, "--warehouse", warehouse.root)
    assert result.returncode == 1
    assert "skywave verify" in result.stderr


@pytest.mark.skipif(os.name == "nt", reason="Windows does not replace a file that is open")
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("read_only", [True, False])
def test_someone_with_the_catalogue_open_blocks_nobody(warehouse, read_only):
    refresh_catalog(warehouse)
    holder = f"""if True:
        import duckdb, sys
        connection = duckdb.connect(sys.argv[1], read_only={read_only})
        while line := sys.stdin.readline():
            if not {read_only}:
                connection.execute("create or replace table mine as from range(5)")
            print(connection.sql(line).fetchall()[0][0], flush=True)
    """
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", holder, warehouse.catalog_file], **pipes) as held:

        def holder_sees():
            print(COUNT, file=held.stdin, flush=True)
            return int(held.stdout.readline())

        assert holder_sees() == SMALL_PREDICTIONS
        skywave.run(small_study(name="second"), warehouse=warehouse.root, direct=True)
        assert holder_sees() == SMALL_PREDICTIONS
        assert answer(warehouse, COUNT) == [(2 * SMALL_PREDICTIONS,)]


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX permissions")
def test_a_read_only_copy_can_be_queried(warehouse):
    # The superuser is bound by permissions only once it gives up its right to override them.
    humble = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    if humble and (not shutil.which("setpriv") or subprocess.run([*humble, "true"]).returncode):
        pytest.skip("the superuser may write anywhere")
    for path in (warehouse.root, *warehouse.root.rglob("*")):
        path.chmod(0o555)
    before = files_in(warehouse.root)
    query = ("sql", COUNT, "--format", "csv", "--warehouse", warehouse.root)
    result = subprocess.run(
        [*humble, sys.executable, "-m", "skywave", *query], capture_output=True, text=True
    )
    assert result.stdout.split()[1:] == [str(SMALL_PREDICTIONS)], result.stderr
    assert "could not be brought up to date" in result.stderr
    assert files_in(warehouse.root) == before


def test_a_run_of_another_version_opens_with_what_it_has(warehouse, tmp_path, cli):
    """It lacks a table and a column of today's, and has one of each that is not known today."""
    [today] = warehouse.runs()
    [part] = today.parts_of("snr")
    rows = pq.read_table(warehouse.file_of(part)).drop_columns("snr90_db")
    rows = rows.add_column(1, "forgotten_db", rows["snr_db"])
    pq.write_table(rows, sink := pa.BufferOutputStream())
    content = sink.getvalue().to_pybytes()
    sizes = {"sha256": hashlib.sha256(content).hexdigest(), "bytes": len(content)}
    stored = [part.model_copy(update={"table": name, **sizes}) for name in ("snr", "forgotten")]
    for part in stored:
        warehouse.file_of(part).parent.mkdir(parents=True, exist_ok=True)
        warehouse.file_of(part).write_bytes(content)
    gone = ("snr", "reception_reliability")
    columns = {name: listed for name, listed in today.columns.items() if name not in gone}
    old = publish_again(
        warehouse,
        study_name="old",
        parts=[*(part for part in today.parts if part.table not in gone), *stored],
        columns=columns | dict.fromkeys(("snr", "forgotten"), rows.column_names),
    )

    query = "select study, count(snr90_db), sum(snr_db) from predictions group by 1 order by 1"
    (_, old_count, old_sum), (_, count, total) = answer(warehouse, query)
    assert (old_count, count, old_sum) == (0, SMALL_PREDICTIONS, pytest.approx(total))
    assert answer(warehouse, "select distinct study from receptions") == [("small",)]
    verified = cli("verify", old.run_id, "--warehouse", warehouse.root)
    assert verified.returncode == 1 and "declares forgotten nowhere" in verified.stdout
    assert cli("export", tmp_path / "out", "--warehouse", warehouse.root).returncode == 0
    assert "forgotten_db" in (tmp_path / "out/forgotten.csv").read_text(encoding="utf-8")
