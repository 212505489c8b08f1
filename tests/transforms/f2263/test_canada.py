"""F.2263's network, run with each link in a partition of its own."""

import re
from pathlib import Path

import duckdb
import pytest

from skywave.catalog.audits import audits
from skywave.catalog.explain import explain
from skywave.flows.direct import run_direct
from skywave.flows.planning import plan
from skywave.flows.run import Run
from skywave.formats.studies import load_study
from skywave.transforms.engine.graph import graph
from skywave.warehouse.store import Warehouse

REPOSITORY = Path(__file__).parents[3]
GRADES = ("9600 bit/s", "8000 bit/s", "6400 bit/s")
TABLE_1_KM = [3538, 1864, 1560, 1745, 1674]
TABLE_2 = {
    "link-1": (0.29, 0.40, 0.51),
    "link-2": (0.66, 0.73, 0.80),
    "link-3": (0.83, 0.90, 0.94),
    "link-4": (0.59, 0.67, 0.74),
    "link-5": (0.76, 0.83, 0.89),
    "vancouver-ottawa": (0.74, 0.84, 0.92),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("canada") / "warehouse"
    planned = plan(load_study(REPOSITORY / "examples/canada.yaml").study, partition_weight=1)
    assert len(planned.partitions) == 5
    run_direct(Run(planned, Warehouse.at(folder)))
    return folder


@pytest.fixture
def catalog(folder):
    with duckdb.connect(folder / "catalog.duckdb", read_only=True) as connection:
        yield connection


def test_distances_match_table_1(catalog):
    found = catalog.sql("select distinct circuit, distance_km from adaptive_services order by 1")
    assert [km for _, km in found.fetchall()] == pytest.approx(TABLE_1_KM, abs=5)


def test_routes_are_readable(catalog):
    assert catalog.sql("select distinct route, route_stations from route_hours").order(
        "route"
    ).fetchall() == [
        ("link-1", "vancouver > ottawa"),
        ("link-2 + link-5", "vancouver > winnipeg > ottawa"),
        ("link-3 + link-4 + link-5", "vancouver > yellowknife > winnipeg > ottawa"),
    ]


def test_each_hour_follows_the_formula_of_figure_1(catalog):
    when = ["month", "r12", "hour_utc", "grade"]
    links = catalog.sql("from adaptive_receptions").df()
    link = links.pivot(index=when, columns="circuit", values="best_bcr_pct") / 100
    to_winnipeg = 1 - (1 - link["link-2"]) * (1 - link["link-3"] * link["link-4"])
    expected = 100 * (1 - (1 - link["link-1"]) * (1 - to_winnipeg * link["link-5"]))
    found = catalog.sql("from network_hours").df().set_index(when)["network_reliability_pct"]
    assert len(found) == 144 * 3
    assert found.to_dict() == pytest.approx(expected.to_dict(), abs=1e-3)


def test_the_docs_give_the_current_figures(catalog):
    rows = catalog.sql(
        "select circuit, grade, mean_best_bcr_pct from adaptive_services union all "
        "select network, grade, mean_network_reliability_pct from network_services"
    )
    ours = {(name, grade): round(pct / 100, 2) for name, grade, pct in rows.fetchall()}
    page = (REPOSITORY / "docs/networks.md").read_text(encoding="utf-8").replace("−", "-")
    for name, reported in TABLE_2.items():
        cells = [
            f"{ours[name, grade]:.2f} | {theirs:.2f} | {ours[name, grade] - theirs:+.2f}"
            for grade, theirs in zip(GRADES, reported, strict=True)
        ]
        assert re.search(rf"^\| {name} \|.*", page, re.M)[0] == f"| {name} | {' | '.join(cells)} |"


def test_an_hour_is_explained_down_to_every_link(folder):
    asked = {"month": 1, "r12": 60, "hour": 19, "where": {"grade": GRADES[0]}}
    tables = explain(Warehouse.at(folder), table="network_hours", **asked).tables
    counted = ("routes", "network_terms", "best_frequencies", "circuit_reliability")
    assert [len(tables[name]) for name in counted] == [3, 1 + 3 + 5, 5, 5 * 11]


def test_the_steps_run_unchanged_in_the_catalogue(catalog):
    steps = [step for step in graph().steps.values() if "link_reliability" in step.inputs]
    for step in (*steps, graph().steps["link_reliability"]):
        made = catalog.sql(step.definition.query).df()
        stored = catalog.sql(f"from {step.table.name}").df()
        made, stored = (rows.set_index(list(step.table.key)) for rows in (made, stored))
        for name in step.table.derived:
            assert made[name].to_dict() == pytest.approx(stored[name].to_dict(), abs=1e-4)


@pytest.mark.parametrize(
    ("audit", "table", "column"),
    [
        *(
            (f"network_reliability_{rule}", "network_reliability", "network_reliability_pct")
            for rule in ("lies_within_its_routes", "matches_brute_force")
        ),
    ],
)
def test_an_audit_passes_until_a_value_is_changed(catalog, audit, table, column):
    query = audits()[audit].query
    assert catalog.sql(query).fetchall() == []
    catalog.execute(
        f"create temp table changed as select * replace ({column} + 0.1 as {column}) from {table}"
    )
    catalog.execute(f"alter table changed rename to {table}")
    assert catalog.sql(query).fetchall() != []
