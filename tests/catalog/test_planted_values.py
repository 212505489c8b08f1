"""A wrong value with a matching checksum, in every derived column, is named by table and column."""

import tarfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd
import pytest
import yaml
from helpers import small_study

import skywave
from skywave.catalog.database.definitions import graph_of
from skywave.catalog.verify.findings import CheckedRun
from skywave.catalog.verify.reworking import Reworker
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.tables import TABLES
from skywave.schemas.validation import conform
from skywave.transforms.engine.graph import graph
from skywave.warehouse.parquet import decode
from skywave.warehouse.parts import store_part
from skywave.warehouse.store import Warehouse

RELEASED = Path(__file__).parents[1] / "released" / "made-by-0.1.0.tar.xz"
DERIVED = [name for name, step in graph().steps.items() if step.table.derived]


def studies(folder):
    """Between them they must fill every table that has a derived column."""
    with tarfile.open(RELEASED) as packed:
        packed.extractall(folder, [m for m in packed if "/" not in m.name], filter="data")
    whole = yaml.safe_load((folder / "study.yaml").read_text())
    del whole["sunspots"]
    one = {"hours_utc": 12, "circuits": small_study()["circuits"][:1]}
    yield whole | {"r12": 70}
    yield folder / "season.yaml"
    yield Path(__file__).parents[2] / "examples" / "monitored.yaml"
    low = {"type": "dipole", "height_m": 1, "length_m": 2}
    planned = {"planning": True, "wanted_reliability_pct": 10, "hours_utc": 12}
    yield small_study(name="cautioned", r12=170, rx_antenna=low, **planned)
    yield small_study(name="program", method="iturhfprop-14.2", **one)


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("planted")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SKYWAVE_WORKERS", "1")
        for study in studies(folder):
            skywave.run(study, warehouse=folder / "today", direct=True)
    warehouse = Warehouse.at(folder / "today")
    with ThreadPoolExecutor(1) as pool:
        yield warehouse, warehouse.runs(), Reworker(warehouse, pool, every_row=True)


def wrong(column, values):
    """A row, and another value for it: five per cent off, where it is a number."""
    row = values.first_valid_index() or 0
    if column.kind.startswith("float") and values.notna().any():
        row = values.abs().idxmax()
    value = values[row]
    if column.kind == "text":
        return row, next(one for one in column.choices or ("one", "other") if one != str(value))
    if pd.isna(value):
        return row, True if column.kind == "bool" else 1
    if column.kind == "bool":
        return row, not value
    return row, value + 1 if column.kind.startswith("int") else value * 0.95 - 0.05


@pytest.mark.filterwarnings("ignore::skywave.InputWarning")
@pytest.mark.parametrize("name", DERIVED)
def test_every_derived_column_is_checked(runs, name):
    warehouse, made, reworker = runs
    table = TABLES[name]
    filled = [(run, part) for run in made for part in run.parts_of(name) if part.rows]
    assert filled, f"No study of this test fills {name}. Add what it needs to `studies`."
    run, part = filled[0]

    # Supplied columns go apart, since a wrong one would make others disagree too.
    for columns in filter(None, (set(table.derived) - set(table.supplied), set(table.supplied))):
        rows = decode(table, [warehouse.file_of(part)]).copy()
        for column in columns:
            row, value = wrong(GLOSSARY[column], rows[column])
            rows.loc[row, column] = pd.Series([value]).astype(rows[column].dtype)[0]
        forged = store_part(warehouse, table, part.partition, conform(table, rows), part.key)
        parts = [forged if one is part else one for one in run.parts]
        result = CheckedRun(run.run_id)
        sound = {name, *graph_of(run).steps[name].inputs}
        reworker.check(run.model_copy(update={"parts": parts}), sound, result)
        assert {fault.table for fault in result.faults} == {name}
        assert {fault.column for fault in result.faults if fault.count == 1} >= columns
