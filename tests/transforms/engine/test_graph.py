from graphlib import CycleError

import duckdb
import pandas as pd
import pytest

from skywave.schemas.tables import TABLES
from skywave.transforms.engine.fingerprint import fields_read
from skywave.transforms.engine.graph import Graph, GraphError, graph, steps_of
from skywave.transforms.engine.sql import tables_named


def test_a_wrong_name_fails_when_the_graph_is_built():
    def paths(path_endz): ...

    with pytest.raises(GraphError, match=r"path_endz.*Did you mean 'path_ends'"):
        Graph(steps_of([paths], TABLES), TABLES)


def test_a_wrong_name_in_sql_fails_too(tmp_path):
    (file := tmp_path / "snr.sql").write_text("from signals join noize using (prediction_id)")
    with pytest.raises(GraphError, match="noize"):
        Graph(steps_of([file], TABLES), TABLES)


def test_a_cycle_is_refused():
    def paths(points): ...
    def points(paths): ...

    with pytest.raises(CycleError):
        Graph(steps_of([paths, points], TABLES), TABLES)


def test_a_partition_cannot_read_what_spans_partitions():
    def epochs(paths): ...
    def points(epochs): ...

    with pytest.raises(GraphError, match="spans partitions"):
        Graph(steps_of([epochs, points], TABLES), TABLES)


def test_a_query_reads_its_tables_but_not_its_own_expressions():
    query = "with a as (from signals) from a join noise using (x) where x in (select x from grades)"
    assert set(tables_named(query)) == {"signals", "noise", "grades"}


def test_a_step_depends_only_on_the_choices_that_it_reads():
    assert fields_read(graph().steps["fixed_losses"], "method") == {"lz_db"}
    # This one hands the whole record on.
    assert {"lz_db", "ly_db", "name"} < fields_read(graph().steps["snr_scans"], "method")


def test_only_the_steps_that_the_given_tables_lead_to_run():
    names = [step.table.name for step in graph().runnable(["path_ends"], "partition")]
    assert names == ["paths", "long_paths"]


@pytest.mark.parametrize("name", ["snr", "circuit_reliability", "reception_reliability"])
def test_a_sql_step_runs_unchanged_in_a_duckdb_shell(name, small_warehouse):
    with duckdb.connect(small_warehouse / "catalog.duckdb", read_only=True) as shell:
        again = shell.sql(graph().steps[name].definition.query).df()
        stored = shell.sql(f"from {name}").df()
    key = list(TABLES[name].key)
    again, stored = (rows.set_index(key).sort_index() for rows in (again, stored))
    assert len(stored) >= 16
    pd.testing.assert_frame_equal(again, stored, check_dtype=False, check_like=True, rtol=1e-6)
