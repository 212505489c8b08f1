"""The workbook of one prediction, recalculated by LibreOffice."""

import io
import os
import shutil
import subprocess

import openpyxl
import pytest
from helpers import STATIONS, small_study

import skywave

SOFFICE = os.environ.get("SOFFICE") or shutil.which("soffice")
ODD_NAME = '=1+1 <r>"&A'
CIRCUITS = {
    "short": ("small", ODD_NAME),
    "blended": ("small", "vancouver"),
    "long": ("small", "sydney"),
    "averaged": ("plus", "sydney"),
}
WHOLE = ("blended", "collision")  # Between them they have every kind of sheet.
CHANGES = {"power_kw": 2.5, "required_snr_db": 4}
INTERFERENCE = {"interfering_power_kw": 0.4, "required_sir_db": 12}


def study(power_kw=10, required_snr_db=10, interfering_power_kw=1, required_sir_db=17):
    interferer = {"from": "oslo", "power_kw": interfering_power_kw}
    collides = {"required_sir_db": required_sir_db, "interferers": [interferer]}
    return small_study(
        hours_utc=[18],
        frequencies_mhz=[7.3],
        power_kw=power_kw,
        required_snr_db=required_snr_db,
        stations={**STATIONS, "oslo": {"lat": 59.9, "lon": 10.8}},
        circuits=[
            {"name": ODD_NAME, "from": "london", "to": "rome", **collides},
            *({"name": to, "from": "london", "to": to} for to in ("vancouver", "sydney")),
        ],
    )


def averaging(**changes):
    """By the method that averages each hour with hours whose working is not stored."""
    ordinary = study(**changes)
    return ordinary | {"name": "plus", "method": "sg3-plus", "circuits": ordinary["circuits"][2:]}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """With a workbook of each kind, and the warehouse that they are from."""
    folder = tmp_path_factory.mktemp("workbooks")
    skywave.run(study(), warehouse=folder / "warehouse", direct=True)
    skywave.run(averaging(), warehouse=folder / "warehouse", direct=True)
    with skywave.open(folder / "warehouse") as catalog:
        for kind, (name, circuit) in CIRCUITS.items():
            catalog.explain(circuit, study=name).write_workbook(folder / f"{kind}.xlsx")
        catalog.explain(table="single_interference").write_workbook(folder / "collision.xlsx")
    return folder


@pytest.fixture(scope="module")
def recalculated(folder):
    """The workbooks as they are and with other settings. openpyxl drops the formulas' values."""
    if not SOFFICE:
        pytest.skip("needs LibreOffice")
    (folder / "in").mkdir()
    for file in folder.glob("*.xlsx"):
        book = openpyxl.load_workbook(file)
        if file.stem in WHOLE:
            book.save(folder / "in" / file.name)
        for name, value in (CHANGES | INTERFERENCE).items():
            if name in CHANGES or file.stem == "collision":
                named(book, name).value = value
        book.save(folder / "in" / f"changed-{file.name}")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([SOFFICE, profile, *convert, *folder.glob("in/*")], check=True, timeout=300)
    return lambda name: values_in(folder / "out" / f"{name}.xlsx")


@pytest.fixture(scope="module")
def new_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("changed")
    skywave.run(study(**CHANGES, **INTERFERENCE), warehouse=folder, direct=True)
    skywave.run(averaging(**CHANGES), warehouse=folder, direct=True)
    with skywave.open(folder) as catalog:
        yield catalog


def values_in(file):
    return openpyxl.load_workbook(io.BytesIO(file.read_bytes()), read_only=True, data_only=True)


def named(book, name):
    [(sheet, address)] = book.defined_names[name].destinations
    return book[sheet][address]


@pytest.mark.parametrize("kind", CIRCUITS)
def test_another_power_and_required_snr_give_what_a_new_run_gives(
    kind, folder, recalculated, new_run
):
    query = "from predictions where study = ? and circuit = ?"
    [row] = new_run.sql(query, list(CIRCUITS[kind])).to_dict("records")
    before, after = values_in(folder / f"{kind}.xlsx"), recalculated(f"changed-{kind}")
    for name in ("field_strength_dbuv_m", "snr_db", "snr90_db", "bcr_pct"):
        assert named(after, name).value == pytest.approx(row[name], abs=0.02), name
    assert named(before, "snr_db").value - row["snr_db"] == pytest.approx(6.02, abs=0.02)


def test_a_collision_follows_the_interferers_power_too(recalculated, new_run):
    [row] = new_run.sql("from single_interference").to_dict("records")
    after = recalculated("changed-collision")
    assert 0 < row["ocr_pct"] < row["bcr_pct"]
    for name in ("sir_db", "icr_pct", "ocr_pct", "bcr_pct"):
        assert named(after, name).value == pytest.approx(row[name], abs=0.02), name


@pytest.mark.parametrize("kind", WHOLE)
def test_every_cell_recalculates_to_the_value_that_it_was_written_with(kind, folder, recalculated):
    written = values_in(folder / f"{kind}.xlsx")
    again = recalculated(kind)
    for sheet in written:
        pairs = zip(sheet.values, again[sheet.title].values, strict=True)
        for (quantity, _, value, *_), (_, _, worked, *_) in pairs:
            near = pytest.approx(value, rel=1e-3, abs=0.01) if isinstance(value, float) else value
            assert (worked or 0) == (near if value else 0), (sheet.title, quantity)


def test_only_the_ionosphere_maps_gains_and_tables_are_given(folder):
    book = openpyxl.load_workbook(folder / "blended.xlsx")
    given = {row[5] for row in book["Given"].values}
    assert {"fof2_mhz", "m3000f2", "gyro300_mhz", "fa_1mhz_db", "tx_gain_dbi"} <= given
    assert not given & {"li_db", "elevation_deg", "basic_muf_mhz", "fl_mhz", "distance_km"}
    for sheet in book.worksheets[2:]:
        lines = [row for row in sheet.iter_rows(min_row=4, values_only=True) if row[1]]
        assert all(row[2].startswith("=") and row[4] for row in lines), sheet.title
    absorption = next(row for row in book["mode_losses"].values if row[1] == "Li")
    assert absorption[3:6] == ("dB", "P.533 (20)", "n × (1 + 0.0067 × R12) / cos(i) × mean_term")


def test_a_name_stays_text(folder):
    book = openpyxl.load_workbook(folder / "collision.xlsx")
    cells = [cell for sheet in book for row in sheet.rows for cell in row]
    holding = [cell for cell in cells if "1+1 <r>" in str(cell.value)]
    assert ODD_NAME in holding[0].value
    assert {cell.data_type for cell in holding} == {"s"}


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("long.xlsx", (), "exists already"),
        ("new.csv", (), "must end in .xlsx"),
        ("new.xlsx", ("--table", "paths"), "one HF prediction"),
    ],
)
def test_what_cannot_be_written_is_refused_and_nothing_is_lost(cli, folder, name, options, words):
    def files():
        return {file: file.read_bytes() for file in folder.iterdir() if file.is_file()}

    before, where = files(), ("--circuit", "sydney") if not options else ("--where", "rx_lat=-33.9")
    warehouse = ("--study", "small", "--warehouse", folder / "warehouse")
    done = cli("explain", *where, *options, *warehouse, "--workbook", folder / name)
    assert (done.returncode, done.stdout, files()) == (2, "", before)
    assert words in done.stderr
