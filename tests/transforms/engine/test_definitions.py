"""Each definition says what its table is: to DuckDB alone, and to the fast path beside it."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import duckdb
import numpy as np
import pytest
from helpers import small_study

from skywave.flows.planning import plan
from skywave.formats.studies import load_study
from skywave.schemas.methods import METHODS
from skywave.schemas.tables import TABLES
from skywave.transforms.engine.agreement import disagreements
from skywave.transforms.engine.definition import Definition
from skywave.transforms.engine.evaluate import evaluate
from skywave.transforms.engine.graph import Graph, graph
from skywave.transforms.engine.macros import every_macro, macros_behind
from skywave.transforms.engine.sql import tables_named
from skywave.transforms.engine.step import finish

CASES = Path(__file__).parents[2] / "vectors" / "cases.csv"
DEFINED = {name: step for name, step in graph().steps.items() if step.definition}
FAST = [step for step in DEFINED.values() if step.function]
ORDINARY = ["sg3", "p533-14", "p533-9"]


def tables_by(method, study):
    planned = plan(study, partition_weight=10**9)
    [own] = planned.partitions
    given = {name: finish(TABLES[name], rows) for name, rows in (planned.run_tables | own).items()}
    return evaluate(given, {"method": method}, ["snr", "operational_mufs"])


def faults(tables, method):
    steps = [step for step in FAST if step.table.name in tables]
    assert len(steps) >= 27
    return [one for step in steps for one in disagreements(step, tables, {"method": method})]


def on_edges():
    """Seeded circuits from the poles, across the date line, and on each threshold of distance."""
    random = np.random.default_rng(533)
    anywhere = np.column_stack(
        [np.degrees(np.arcsin(random.uniform(-1, 1, 60))), random.uniform(-180, 180, 60)]
    ).tolist()
    edges = [[90, 0], [-90, 77], [0, 180], [0, -180], [45, 179.99], [-45, -179.99], [78.5, -68.2]]
    ends = [*zip(anywhere[:20], anywhere[20:40], strict=True)]
    ends += [(one, other) for one in edges for other in (*edges[:3], anywhere[len(ends) % 60])]
    for km in (2000, 2500, 3000, 4000, 5000, 7000, 8000, 9000, 12_000):
        for off in (-0.001, 0, 0.001):
            lat, lon = random.uniform(-60, -30), random.uniform(-180, 180)
            ends.append(([lat, lon], [lat + np.degrees((km + off) / 6371.009), lon]))
    circuits = [
        {"name": f"c{number}", "from": tx, "to": rx, "long_path": number % 7 == 0}
        for number, (tx, rx) in enumerate(ends)
    ]
    study = small_study(circuits=circuits, months=[1, 9], r12=[5, 190], hours_utc=[0, 7, 17])
    return load_study(study | {"frequencies_mhz": [2, 9.5, 30], "min_elevation_deg": 4}).study


@pytest.mark.parametrize("name", ORDINARY)
def test_fast_paths_agree_on_the_check_cases(name):
    assert faults(tables_by(METHODS[name], load_study(CASES).study), METHODS[name]) == []


@pytest.mark.filterwarnings("ignore::skywave.InputWarning")
@pytest.mark.parametrize(("name", "minute"), [("sg3", 30), ("p533-14", 0), ("p533-9", 10)])
def test_fast_paths_agree_on_the_edges(name, minute):
    method = replace(METHODS[name], minute_past_hour=minute)
    assert faults(tables_by(method, on_edges()), method) == []


@pytest.mark.parametrize("name", sorted(METHODS.keys() - ORDINARY))
def test_the_fast_paths_that_a_method_with_variants_keeps_agree_too(name):
    choices = {"method": METHODS[name]}
    tables, own = tables_by(METHODS[name], load_study(CASES).study), graph().under(choices).steps
    kept = [step for step in FAST if step.table.name in tables and own[step.table.name] is step]
    assert kept
    assert [one for step in kept for one in disagreements(step, tables, choices)] == []


def test_sixty_minutes_past_is_the_next_hour():
    """Up to 7,000 km. The long-path model picks its noon by the hour's number."""
    study = small_study()
    study["circuits"] = study["circuits"][:2]
    late, next_hour = (
        tables_by(
            replace(METHODS["sg3"], minute_past_hour=minute),
            load_study(study | {"hours_utc": [hour]}).study,
        )
        for hour, minute in ((7, 60), (8, 0))
    )
    for table, column in (("snr", "snr_db"), ("operational_mufs", "owf_mhz")):
        assert list(late[table][column]) == pytest.approx(list(next_hour[table][column]), abs=1e-3)


def test_a_wrong_value_and_a_missing_row_are_named():
    method = METHODS["sg3"]
    tables = tables_by(method, load_study(small_study()).study)
    losses = tables["mode_losses"].iloc[:-1].copy()
    losses.loc[3, "li_db"] *= 1.01
    found = disagreements(
        DEFINED["mode_losses"], tables | {"mode_losses": losses}, {"method": method}
    )
    assert [(one.column, one.count) for one in found] == [(None, 1), ("li_db", 1)]
    assert found[1].rows[0]["mode_id"] == losses.loc[3, "mode_id"]


def test_every_step_has_a_definition_or_says_why_not():
    for name, step in graph().steps.items():
        whole = step.definition and not step.table.supplied
        assert bool(step.table.beyond_sql) != bool(whole), name


def test_the_tables_that_a_definition_reads_are_those_that_duckdb_finds():
    for name, step in DEFINED.items():
        called = [one for one in macros_behind(step.definition.query) if one.gives_table]
        queries = [step.definition.query, *(m.statement.partition(" as table")[2] for m in called)]
        parsed = {table for query in queries for table in tables_named(query)}
        assert set(step.definition.tables) == parsed, name


def test_every_macro_says_what_it_is_and_hides_none_of_duckdbs():
    built_in = {
        name for (name,) in duckdb.sql("select function_name from duckdb_functions()").fetchall()
    }
    assert [m.name for m in every_macro() if not m.about or m.name in built_in] == []


def test_duckdb_alone_works_every_table_of_a_run_again(small_warehouse):
    script = f"""
import sys, duckdb
sys.modules["skywave"] = None
catalog = duckdb.connect({str(small_warehouse / "catalog.duckdb")!r}, read_only=True)
for name, query in catalog.sql("select table_name, query from meta.definitions").fetchall():
    print(name, len(catalog.sql(query).fetchall()) - len(catalog.table(name).fetchall()))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    lacking = dict(map(str.split, done.stdout.splitlines()))
    assert not done.stderr
    assert {"ionosphere", "mode_losses", "snr"} < set(lacking) and set(lacking.values()) == {"0"}


def test_a_variant_replaces_only_what_it_names(tmp_path):
    for folder, text in {
        "steps": "with a as (\n    select 1 as x\n),\n\nb as (\n    from a\n)\n\nselect x from b\n",
        "variants": "-- When: uses_season_factor\nwith c as (\n    select 2 as x\n),\n\n"
        "b as (\n    select a.x + c.x as x from a cross join c\n)\n",
    }.items():
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "paths.sql").write_text(text)
    step = replace(DEFINED["paths"], definition=Definition(tmp_path / "steps/paths.sql"))
    own = Graph([step], TABLES, [tmp_path / "variants/paths.sql"])
    plain, varied = (own.under({"method": METHODS[n]}).steps["paths"] for n in ("sg3", "p533-9"))
    assert [duckdb.sql(one.definition.query).fetchall() for one in (plain, varied)] == [
        [(1,)],
        [(3,)],
    ]
    assert varied.by_definition and not plain.by_definition
