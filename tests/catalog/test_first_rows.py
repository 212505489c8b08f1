import os
from pathlib import Path

import pytest
from helpers import small_study

import skywave
from skywave.catalog.database import first_rows as module
from skywave.catalog.database.connect import connect_for_queries, read_only_query
from skywave.catalog.database.first_rows import first_rows
from skywave.schemas.tables import VIEWS
from skywave.warehouse.store import Warehouse


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Each run has 48 predictions, and the first is replaced."""
    folder = tmp_path_factory.mktemp("first_rows")
    for study in (small_study(), small_study(r12=100), small_study(months="2027-02")):
        skywave.run(study, warehouse=folder, direct=True)
    return folder


@pytest.fixture
def connection(folder, monkeypatch):
    monkeypatch.setattr(module, "FEW_ROWS", 0)
    monkeypatch.setattr(module, "START_ROWS", 12)
    with connect_for_queries(Warehouse.at(folder)) as opened:
        yield opened


@pytest.mark.parametrize(
    "query",
    [
        "from predictions",
        "from history.predictions",
        'SELECT * EXCLUDE (area) FROM main."Predictions"',
        "/* für → */ select p.circuit as name, snr_db from predictions p",
        "from predictions select predictions.bcr_pct, columns('.*_id')",
        "from predictions where frequency_mhz > 7 or circuit = 'limit 9'",
    ],
)
def test_the_first_rows_are_rows_of_the_whole_answer(connection, query):
    found, whole = first_rows(connection, f"{query} limit 3; -- Three."), connection.sql(query)
    assert (found.columns, found.types) == (whole.columns, whole.types)
    assert len(rows := found.fetchall()) == 3 and set(rows) <= set(whole.fetchall())


def test_every_view_that_has_rows_gives_its_first_so(connection):
    filled = {v: rows for v in VIEWS if (rows := connection.sql(f"from {v}").fetchall())}
    assert {"predictions", "link_budgets", "control_points", "receptions"} <= set(filled)
    for view, rows in filled.items():
        [row] = first_rows(connection, f"from {view} limit 1").fetchall()
        assert row in rows, view


def test_they_are_the_first_of_a_run_that_the_view_shows(connection):
    rows = read_only_query(connection, "select r12, month, prediction_id from predictions limit 4")
    assert rows.fetchall() == [(100, 1, number) for number in range(4)]


@pytest.mark.parametrize(
    "query",
    [
        "select count(*) from predictions limit 1",
        "select * replace (max(prediction_id) over () as prediction_id) from predictions limit 1",
        "select prediction_id, count(*) over () from predictions limit 1",
        "select distinct month from predictions limit 1",
        "select month from predictions group by month limit 1",
        "select month from predictions group by all limit 1",
        "from predictions order by prediction_id desc limit 1",
        "from predictions qualify count(*) over () = 12 limit 1",
        "from predictions using sample 5 limit 1",
        "from predictions tablesample 5 rows limit 1",
        "from predictions limit 1 offset 1",
        "from predictions limit 2%",
        "from predictions limit 1 + 1",
        "from predictions limit 13",
        "from predictions",
        "from predictions join epochs using (run_id, epoch_id) limit 1",
        "with predictions as (from history.predictions) from predictions limit 1",
        "select circuit, circuit from predictions limit 1",
        "from predictions where bcr_pct <= (select max(bcr_pct) from predictions) limit 1",
        "select circuit, r12 as CIRCUIT from predictions limit 1",
        "select current_time, circuit from predictions limit 1",
        "from snr limit 1",
        "from collisions limit 1",
    ],
)
def test_other_queries_are_left_to_the_whole_view(connection, query):
    assert first_rows(connection, query) is None


@pytest.mark.parametrize(
    ("query", "count"),
    [
        ("from predictions limit all", 96),
        ("from predictions fetch first row only", 1),
        ("from predictions fetch first 2 rows only", 2),
        ("table predictions limit 2", 2),
    ],
)
def test_a_limit_may_be_written_in_other_ways(connection, query, count):
    assert len(read_only_query(connection, query).fetchall()) == count


def test_rows_beyond_the_start_are_found(connection):
    query = "select prediction_id from predictions where prediction_id in (0, 47) limit 9"
    assert sorted(read_only_query(connection, query).fetchall()) == [(0,), (0,), (47,), (47,)]


@pytest.mark.skipif(not Path("/dev/fd").is_dir(), reason="A pipe has no name here.")
def test_a_list_that_comes_through_a_pipe_is_read_once(connection):
    out, into = os.pipe()
    with os.fdopen(out), os.fdopen(into, "w") as pipe:
        pipe.write("0\n47\n")
        pipe.close()
        ids = f"read_csv('/dev/fd/{out}', columns = {{id: bigint}}, auto_detect = false)"
        query = f"select prediction_id from predictions where prediction_id in (from {ids}) limit 9"
        assert sorted(read_only_query(connection, query).fetchall()) == [(0,), (0,), (47,), (47,)]


def test_a_short_view_is_joined_whole(connection, monkeypatch):
    monkeypatch.setattr(module, "FEW_ROWS", 3 * 48)
    assert first_rows(connection, "from predictions limit 1") is None


@pytest.mark.usefixtures("connection")
def test_a_fault_in_the_query_is_still_told(cli, folder):
    done = cli("sql", "select snr from predictions limit 1", "--warehouse", folder)
    assert done.returncode == 2 and 'column "snr" not found' in done.stderr
