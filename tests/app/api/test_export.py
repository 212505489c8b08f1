import csv
import hashlib

import duckdb
import openpyxl
import pandas as pd
import pytest
from helpers import small_study
from processes import Process, needs_fork
from warehouses import SMALL_PREDICTIONS, answer, change_a_byte, copy_of, study_file

import skywave
from skywave.api.export import export
from skywave.formats.writers import new_output
from skywave.formats.writers.files import write_csv
from skywave.formats.writers.workbook import write_workbook
from skywave.schemas.tables import OWNERS
from skywave.transforms.engine.graph import graph
from skywave.warehouse.store import Warehouse

TEXTS = ["=1+1", "@SUM(A1)", "-2+3", 'São "Tomé",\n電波', "<r><t>x</t></r>", "https://a.example"]
RESULTS = "select circuit, hour_utc, frequency_mhz, bcr_pct from predictions order by all"


def csv_rows(file):
    with file.open(encoding="utf-8-sig", newline="") as opened:
        return list(csv.reader(opened))


@pytest.mark.parametrize(("form", "read"), [("csv", pd.read_csv), ("parquet", pd.read_parquet)])
def test_a_folder_has_every_table_of_the_run(small_warehouse, tmp_path, cli, form, read):
    warehouse, folder = Warehouse.at(small_warehouse), tmp_path / "2027.01"
    assert cli("export", folder, "--format", form, "--warehouse", warehouse.root).returncode == 0
    assert list(tmp_path.iterdir()) == [folder]
    tables = {file.stem: read(file) for file in folder.iterdir()}
    [run] = warehouse.runs()
    for name in ("circuits", "ionosphere", "mode_losses", "snr"):
        assert list(tables[name].columns) == run.columns[name]
        assert len(tables[name]) == run.rows_of(name) > 0
    written = tables["predictions"][["circuit", "hour_utc", "frequency_mhz", "bcr_pct"]]
    written = written.astype({"frequency_mhz": "float32", "bcr_pct": "float32"})
    expected = pd.DataFrame(answer(warehouse, RESULTS), columns=written.columns)
    pd.testing.assert_frame_equal(written, expected, check_dtype=False, rtol=1e-7)
    assert set(tables["columns"].table_name) == tables.keys() - {"columns", "provenance"}


def test_a_circuit_comes_with_the_rows_of_a_study_of_it_alone(tmp_path):
    def exported(name, circuits, **choice):
        study = small_study(circuits=circuits, required_sir_db=10)
        skywave.run(study, warehouse=tmp_path / "w", direct=True)
        folder = export(tmp_path / name, format="parquet", warehouse=tmp_path / "w", **choice).path
        return {file.stem: pd.read_parquet(file) for file in folder.iterdir()}

    own = {"name": "it's", "from": "london", "to": "vancouver", "interferers": {"from": "ottawa"}}
    other = {"from": "rome", "to": "sydney", "months": "2027-05", "interferers": {"from": "london"}}
    alone = exported("alone", [own])
    chosen = exported("chosen", [other, own], circuit="it's")
    assert chosen.keys() >= {"predictions", "ionosphere", "epochs", "antennas", "timetables"}
    for name in chosen.keys() - {"provenance", "columns"}:
        assert len(chosen[name]) == len(alone[name]), name
    assert chosen.keys() >= graph().upstream("overall_reliability") & alone.keys()
    for name, rows in chosen.items():
        for column in OWNERS.keys() & set(rows.columns):
            owner = OWNERS[column]
            assert rows[column].dropna().isin(chosen[owner.name][owner.id]).all(), (name, column)
    assert set(chosen["circuits"].circuit) == {"it's", "it's/ottawa"}


def test_a_workbook_has_units_and_provenance(tmp_path):
    study = study_file(tmp_path, name="=small", hours_utc=12)
    run_id = skywave.run(study, warehouse=tmp_path / "w", direct=True).run_id
    book = openpyxl.load_workbook(export(tmp_path / "a.xlsx", warehouse=tmp_path / "w").path)
    assert {"predictions", "link_budgets", "snr", "columns"} <= set(book.sheetnames)
    header, *rows = book["predictions"].values
    assert {row[header.index("frequency_mhz [MHz]")] for row in rows} == {4, 7.3, 15}
    assert len(rows) == SMALL_PREDICTIONS / 4
    provenance = {item: value for _, item, value in book["provenance"].values}
    assert (provenance["run_id"], provenance["study"]) == (run_id, "=small")
    assert float(provenance["power_kw"]) == small_study()["power_kw"]
    assert hashlib.sha256(study.read_bytes()).hexdigest() in provenance.values()
    assert not [c for sheet in book for row in sheet for c in row if c.data_type == "f"]


def write_result(result, target):
    with new_output(target) as file:
        if target.suffix == ".csv":
            write_csv(result, file)
        else:
            write_workbook({"result": result}, file)


def test_text_stays_text(tmp_path):
    query = """select unnest(?) as "=name", -1.5 as number, [1, 2] as list, null::int as nothing"""
    for name in ("a.csv", "a.xlsx"):
        write_result(duckdb.sql(query, params=[TEXTS]), tmp_path / name)

    assert (tmp_path / "a.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    header, *rows = csv_rows(tmp_path / "a.csv")
    assert header == ["'=name", "number", "list", "nothing"]
    assert [row[0] for row in rows] == ["'=1+1", "'@SUM(A1)", "'-2+3", *TEXTS[3:]]
    assert rows[0][1:] == ["-1.5", "[1, 2]", ""]

    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx")["result"]
    assert [cell.value for cell in sheet["A"]] == ["=name", *TEXTS]
    assert {(cell.data_type, cell.hyperlink) for cell in sheet["A"]} == {("s", None)}
    assert [cell.value for cell in sheet[2]][1:] == [-1.5, "[1, 2]", None]


def test_what_a_sheet_cannot_hold_is_refused_or_announced(tmp_path):
    with pytest.raises(skywave.InputError, match=r"1,048,576 rows.*CSV"):
        write_result(duckdb.sql("from range(1048576)"), tmp_path / "a.xlsx")
    assert not list(tmp_path.iterdir())
    with pytest.warns(skywave.InputWarning, match="row 2: a text is cut"):
        write_result(duckdb.sql("select repeat('a', 40000)"), tmp_path / "a.xlsx")


def test_one_table_goes_to_one_file_and_never_over_another(small_warehouse, tmp_path, cli):
    arguments = ("export", tmp_path / "a.csv", "--warehouse", small_warehouse, "--table")
    assert cli(*arguments, "predictions").returncode == 0
    again = cli(*arguments, "circuits")
    assert (again.returncode, "exists already" in again.stderr) == (2, True)
    assert len(csv_rows(tmp_path / "a.csv")) == 1 + SMALL_PREDICTIONS


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("a.csv", (), "can hold one table"),
        ("a.xls", (), "end the name in"),
        ("a.xlsx", ("--format", "csv"), "not a name for csv"),
        ("a.zip", ("--circuit", "rome"), "holds a whole run"),
        ("a", ("--table", "prediction"), "Did you mean 'predictions'"),
        ("a", ("--run", "previous"), "no previous run"),
        ("a", ("--circuit", "roma'"), "Did you mean 'rome'"),
        ("no/a", (), "There is no folder"),
    ],
)
def test_a_doubtful_request_writes_nothing(small_warehouse, tmp_path, cli, name, options, message):
    result = cli("export", tmp_path / name, *options, "--warehouse", small_warehouse)
    assert result.returncode == 2
    assert message in result.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["a", "a.zip"])
def test_a_damaged_part_is_not_passed_on(small_warehouse, tmp_path, name):
    warehouse = copy_of(small_warehouse, tmp_path / "warehouse")
    change_a_byte(warehouse.file_of(warehouse.runs()[0].parts_of("snr")[0]))
    with pytest.raises(skywave.SkywaveError, match="missing or has changed"):
        export(tmp_path / name, warehouse=warehouse.root)
    assert list(tmp_path.iterdir()) == [warehouse.root]


@needs_fork
@pytest.mark.parametrize("name", ["a", "a.xlsx", "a.zip"])
def test_a_full_disk_leaves_nothing_half_written(small_warehouse, tmp_path, name):
    process = Process("export", tmp_path / name, "--warehouse", small_warehouse, room=20_000)
    assert process.wait() == 1
    assert process.output.startswith(f"Error: {tmp_path / name} could not be written")
    assert "Traceback" not in process.output
    assert not list(tmp_path.iterdir())
