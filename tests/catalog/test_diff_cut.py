"""`diff` passes over the paths that two runs have alike, and must still find every change."""

import shutil
from dataclasses import asdict

import duckdb
import numpy as np
import pyarrow as pa
import pytest
from helpers import small_study
from planting import add, plant, put
from schedules import row, schedule_study

import skywave
from skywave.catalog.diff import changed_paths, diff
from skywave.catalog.diff.digests import alike_tables, is_covered
from skywave.catalog.diff.hashing import bits_of, hashed
from skywave.catalog.diff.pair import ROWS_OF, StoredRun, paired, path_column
from skywave.catalog.views import view_tables
from skywave.flows.direct import run_direct
from skywave.flows.planning import plan
from skywave.flows.run import Run
from skywave.formats.studies import load_study
from skywave.schemas.tables import OWNERS, TABLES, VIEWS
from skywave.warehouse import parquet
from skywave.warehouse.store import Warehouse

pytestmark = pytest.mark.filterwarnings("ignore::skywave.InputWarning")

ROWS = {
    1: {"zones": "1,2,3"},
    2: {"site": "EAS", "zones": "1,2"},
    3: {"site": "SOU", "khz": 6105, "zones": "2,3", "stop": "2000"},
    4: {"site": "EAS", "khz": 9600, "zones": "3"},
    5: {"site": "SOU", "khz": 9600, "zones": "1", "kw": 50},
    6: {"site": "SOU", "khz": 11800, "zones": "1,2,3"},
}
ISSUES = {
    "renumbered": {number if number != 4 else 9: fields for number, fields in ROWS.items()},
    "retuned": ROWS | {2: ROWS[2] | {"khz": 6110}},
    "with new paths": ROWS | {7: {"site": "FAR", "zones": "1"}},
    # Both sites' circuits are there in both issues.
    "moved": ROWS | {2: ROWS[2] | {"site": "SOU"}, 8: ROWS[2] | {"khz": 15100}},
}


def make(folder, rows):
    """In several partitions, whose parts have several row groups."""
    lines = (row(number, **fields) for number, fields in rows.items())
    planned = plan(load_study(schedule_study(folder, *lines)).study, partition_weight=500)
    assert len(planned.partitions) > 1
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SKYWAVE_WORKERS", "1")
        patch.setattr(parquet, "ROW_GROUP_SIZE", 50)
        return run_direct(Run(planned, Warehouse.at(folder / "warehouse")))


@pytest.fixture(scope="module")
def first_issue(tmp_path_factory):
    folder = tmp_path_factory.mktemp("issue")
    make(folder, ROWS)
    return folder / "warehouse"


@pytest.fixture
def store(first_issue, tmp_path):
    return Warehouse.at(shutil.copytree(first_issue, tmp_path / "warehouse"))


def cut_of(store, before, after, *views):
    with paired(StoredRun(store, before), StoredRun(store, after)) as pair:
        return changed_paths.cut_to_changes(pair, views, store.root.parent)


def forged(store, table, change, part_number=0):
    """The run before and after the change."""
    before = store.runs()[-1]
    plant(store.root, table, change, part_number)
    return before, store.runs()[-1]


def rounded(found):
    if isinstance(found, dict):
        return {name: rounded(value) for name, value in found.items()}
    if isinstance(found, list):
        return list(map(rounded, found))
    return round(found, 8) if isinstance(found, float) else found


@pytest.mark.parametrize("issue", ISSUES)
def test_the_changed_paths_give_what_all_would(store, tmp_path, issue, monkeypatch):
    [before], after = store.runs(), make(tmp_path, ISSUES[issue])
    kept = cut_of(store, before, after).tables[1].manifest
    assert kept.rows_of("points") < after.rows_of("points") / 2
    found = diff(store, before, after)
    assert found.tables and any(view.differs for view in found.views)
    monkeypatch.setattr(changed_paths, "MOST_BYTES", -1)
    assert cut_of(store, before, after) is None
    assert rounded(asdict(found)) == rounded(asdict(diff(store, before, after)))


def test_a_change_in_any_table_of_a_path_is_kept_alone(store):
    [run] = store.runs()
    tables = [TABLES[name] for name in run.columns if path_column(TABLES[name])]
    tried = 0
    for table in tables:
        stored = parquet.decode(table, [store.file_of(run.parts_of(table.name)[0])])
        numbers = stored.drop(columns=list(table.key)).select_dtypes("floating").dropna(axis=1)
        if not numbers.empty:
            before, after = forged(store, table.name, add(numbers.columns[-1], 0.25))
            for side in cut_of(store, before, after).tables:
                kept = {p.table for p in side.manifest.parts if path_column(TABLES[p.table])}
                assert kept == {table.name}
            tried += 1
    assert tried > 30


def test_an_id_that_names_another_unchanged_path_is_a_change(store):
    def another(rows):
        named = rows.interfering_circuit_id
        rows.loc[0, "interfering_circuit_id"] = named[named != named[0]].iloc[-1]

    [table] = diff(store, *forged(store, "interfering_circuits", another)).tables
    assert [(one.column, one.rows) for one in table.movements] == [("interfering_circuit_id", 1)]


def test_a_requirements_channel_counts_in_its_points(store):
    found = diff(store, *forged(store, "requirements", add("channel_khz", 5)))
    [points] = (view for view in found.views if view.name == "requirement_points")
    assert [(one.column, one.mean) for one in points.movements] == [("channel_khz", 5)]


def test_equal_bytes_are_passed_over_only_if_the_rows_that_they_name_are_too(store):
    runs = [StoredRun(store, run) for run in forged(store, "path_hours", put("hour_utc", 17))]
    assert {"points", "circuits", "antennas"} <= alike_tables(*runs, 0)
    assert not {"path_hours", "requests", "snr", "modes"} & alike_tables(*runs, 0)
    assert "snr" in alike_tables(*runs, 1)


def test_an_id_without_a_row_is_left_to_the_slices(store):
    def beyond(rows):
        rows.loc[rows.index[-1], "prediction_id"] += 10_000

    before, after = forged(store, "noise", beyond)
    assert cut_of(store, before, after) is None
    assert [(t.name, t.new, t.gone) for t in diff(store, before, after).tables] == [("noise", 1, 1)]


def test_views_that_are_cut_name_no_path_through_other_tables():
    for view in filter(is_covered, VIEWS.values()):
        for table in (TABLES[name] for name in view_tables(view.name)):
            if not path_column(table):
                assert table.name in {"epochs", "services", "situations", "interferers"} or (
                    (view.name, table.name) == ("requirement_points", "requirements")
                )
                assert not any(path_column(OWNERS[c]) for c in table.columns if c in OWNERS)


def test_the_short_counts_are_those_of_the_views(store):
    heard = {"from": "london", "interferers": [{"from": "ottawa"}, {"from": "sydney"}]}
    graded = small_study(
        grades={"fair": {"required_snr_db": 10}, "good": {"required_snr_db": 30}},
        required_sir_db=17,
        areas={"italy": heard | {"points": {"rome": "41.9N 12.5E", "bari": "41.1N 16.9E"}}},
    )
    graded.pop("required_snr_db", None)
    skywave.run(graded, warehouse=store.root, direct=True)
    connection, filled = duckdb.connect(), []
    for run in (StoredRun(store, one) for one in store.runs()):
        for view in (VIEWS[name] for name in ROWS_OF):
            rows = connection.sql(run.rows(view)).fetchall()
            assert run.row_count(view, connection) == len(rows), view.name
            filled += [view.name] * bool(rows)
    assert set(filled) == set(ROWS_OF) and filled.count("single_interference") == 2


@pytest.mark.parametrize("kind", [pa.float32(), pa.float64()])
def test_changes_in_two_columns_or_two_rows_do_not_cancel(kind):
    values = [-2.0, -1.0, 0.0, 1.0, 2.0, None]
    pairs = [(one, other) for one in values for other in values]
    hashes = hashed(36, (bits_of(pa.array(column, kind)) for column in zip(*pairs, strict=True)))
    assert len(np.unique(hashes[:, None] + hashes)) == 36 * 37 / 2


def test_results_part_in_the_order_of_the_runs_own_steps(tmp_path):
    """Only under this method are the signals made from the averaged hours."""
    skywave.run(small_study(method="sg3-plus"), warehouse=tmp_path, direct=True)
    store = Warehouse.at(tmp_path)
    before, _ = forged(store, "averaged_hours", add("averaged_hour_utc", 1))
    _, after = forged(store, "signals", add("receiver_power_dbw", 1))
    found = diff(store, before, after)
    assert [table.name for table in found.tables] == [found.first_table] == ["averaged_hours"]
