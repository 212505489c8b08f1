import json
import re
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest
import yaml
from cases import CASES
from helpers import small_study
from jsonschema import Draft202012Validator

from skywave.formats.json_schema import study_schema
from skywave.formats.studies import EXAMPLE, load_study

pytestmark = pytest.mark.filterwarnings("ignore::skywave.schemas.errors.InputWarning")

EXAMPLES = Path(__file__).parents[3] / "examples"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def validator():
    Draft202012Validator.check_schema(schema := study_schema())
    return Draft202012Validator(schema)


def faults(validator, file):
    # As an editor sees it, a date is text.
    study = json.loads(json.dumps(yaml.safe_load(file.read_bytes()), default=str))
    return [(file.name, error.message[:200]) for error in validator.iter_errors(study)]


def test_init_writes_a_study_that_runs_and_never_overwrites(cli, validator):
    assert cli("init").returncode == 0
    assert "288 predictions" in cli("run", "study.yaml", "--direct", "--warehouse", "w").stdout
    assert not faults(validator, Path("study.yaml"))
    Path("study.yaml").write_text("mine")
    assert cli("init").returncode == 2
    assert Path("study.yaml").read_text() == "mine"


def test_check_tells_the_size_and_writes_nothing(cli, tmp_path):
    told = cli("check", EXAMPLE, "--warehouse", "w").stdout
    assert f"Predictions: {(3 + 9 * 12) * 24 * 8:,}" in told
    assert not list(tmp_path.iterdir())
    cli("run", EXAMPLE, "--direct", "--warehouse", "w")
    written = sum(file.stat().st_size for file in Path("w/parts").rglob("*.parquet"))
    assert int(re.search(r"about (\d+) MB", told)[1]) == pytest.approx(written / 1e6, rel=0.35)


def test_check_counts_the_scans_for_the_luf(cli):
    antenna = {"type": "isotropic", "to_mhz": 15}
    study = small_study(hours_utc="all", tx_antenna=antenna, months=[1, 2])
    study["circuits"][0]["planning"] = False
    Path("study.yaml").write_text(json.dumps(study))
    # Three circuits, two months, 24 hours, and every 0.1 MHz from 2 to 15.
    assert f"(LUF): {3 * 2 * 24 * 131:,}\n" in cli("check", "study.yaml").stdout


@pytest.mark.parametrize(
    ("file", "lines"),
    [
        (
            CASES / "lists/hemisphere_columns.csv",
            ["lima: 10,861 km, 1 kW, on 9.6 MHz", "from 12.05°S 77.04°W", "to 41.90°N 12.50°E"],
        ),
        (CASES / "voacap/zero.dat", ["2,780 km, 100 kW", "antenna: curtain aimed at 180°"]),
        (CASES / "voacap/map.voa", ["to 25 points, 30.00°N to 60.00°N and 10.00°W to 30.00°E"]),
        (CASES / "band_row/study.yaml", ["2: 2,780 km, 250 kW, in the 15 MHz band, 2026-10-25"]),
        (EXAMPLES / "lfmf.yaml", ["LF and MF circuits and areas, as they were read", " kHz\n"]),
    ],
)
def test_check_shows_what_it_understood(cli, file, lines):
    told = cli("check", file).stdout
    assert [line for line in lines if line not in told] == []


@pytest.mark.parametrize("command", ["check", "run"])
def test_a_run_that_cannot_fit_is_refused(cli, tmp_path, monkeypatch, command):
    monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(free=2_000_000))
    result = cli(command, EXAMPLE, "--warehouse", "w")
    assert result.returncode == 2
    assert "has 2 MB free. Make room" in result.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["oslo-rome.in", "lima-perth.dat", "circuits.csv"])
def test_a_converted_study_asks_for_the_same(cli, name):
    Path("out").mkdir()
    assert cli("convert", EXAMPLES / name, "-o", "out/study.yaml").returncode == 0
    assert load_study("out/study.yaml").study == load_study(EXAMPLES / name).study
    assert cli("convert", EXAMPLES / name, "-o", "out/study.yaml").returncode == 2


def test_real_files_convert_to_the_same(cli, shared, validator):
    files = [*shared.glob("data/iturhfprop/[!p]*.in"), *shared.glob("data/voacap/[hp]*")]
    assert len(files) == 6
    for file in files:
        Path("study.yaml").write_text(cli("convert", file).stdout)
        assert load_study("study.yaml").study == load_study(file).study
        assert not faults(validator, Path("study.yaml"))


def test_a_converted_list_leaves_blanks_for_what_it_lacks(cli):
    Path("list.csv").write_text("tx_place,rx_place,mhz,month\nJO59,JN61,6.1,2027-01\n")
    cli("convert", "list.csv", "-o", "study.yaml")
    assert "'r12' has no value" in cli("check", "study.yaml").stderr
    Path("study.yaml").write_text(Path("study.yaml").read_text().replace("r12:", "r12: 70"))
    assert "Predictions: 24" in cli("check", "study.yaml").stdout


def test_the_schema_takes_the_examples(cli, validator):
    assert json.loads(cli("schema").stdout) == validator.schema
    studies = [file for file in EXAMPLES.rglob("*.yaml") if file.name != "prefect.yaml"]
    assert not [fault for file in (EXAMPLE, *studies) for fault in faults(validator, file)]


def test_the_schema_takes_the_shared_studies(shared, validator):
    files = list(shared.glob("studies/*.yaml"))
    assert files
    assert not [fault for file in files for fault in faults(validator, file)]


@pytest.mark.parametrize(
    ("changes", "valid"),
    [
        ({"frequencies_mhz": "6100 kHz", "r12": {"2027-01": 70}}, True),
        ({"stations": "sites.xlsx", "circuits": "circuits.csv"}, True),
        ({"stations": {"a": "JN61", "b": [1, 2], "c": {"place": "JO59"}}}, True),
        ({"circuits": {"a": {"from": 7, "to": {"lat": "52N19", "lon": 1}, "hours": 6}}}, True),
        ({"tx_antenna": "HR 4/4/0.5", "rx_antenna": {"file": "a.13", "bearing_deg": 5}}, True),
        ({"tx_antenna": [{"type": "dipole", "height_m": 9, "to_mhz": 9}, {"model": "whip"}]}, True),
        ({"sunspots": ["a.txt", "b.txt"]}, True),
        ({"sunspots": {"sources": "a.txt", "factor": 0.7}}, True),
        ({"encoding": "gbk"}, True),
        ({"nosie": "city"}, False),
        ({"stations": {"a": {"lat": 1, "lon": 2, "powr_kw": 1}}}, False),
        ({"stations": {"a": {"lat": 1}}}, False),
        ({"circuits": [{"from": "a"}]}, False),
        ({"tx_antenna": {"type": "dipole", "hieght_m": 9}}, False),
        ({"sunspots": {"sources": "a.txt", "factr": 0.7}}, False),
        ({"r12": 700}, False),
    ],
)
def test_the_schema_tells_forms_from_faults(validator, changes, valid):
    assert validator.is_valid(small_study(**changes)) == valid


def test_check_counts_what_a_schedule_will_predict(cli, tmp_path):
    study = Path(__file__).parents[3] / "examples" / "season" / "season.yaml"
    done = cli("run", study, "--direct", "--warehouse", tmp_path).stdout
    count = done.split()[1]
    assert f"Predictions: {count}\n" in cli("check", study).stdout


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("tx_antenna: {type: dipole, azimuth: 45}", r"\(tx_antenna > azimuth\).*'bearing_deg'"),
        ("tx_antenna: {type: dipole, foo: 1}", r"Use one of: (?!.*slew_deg).*height_m"),
        ("noise: urban", "Did you mean 'city'"),
        ("stations: {a: {place: 51.5,-0.12}}", "put a place in quotes"),
    ],
)
def test_a_newcomers_mistake_gets_its_cure(cli, tmp_path, line, message):
    (study := tmp_path / "s.yaml").write_text(
        f"months: 1\nr12: 70\nfrequencies_mhz: 6\ncircuits: [{{from: a, to: a}}]\n{line}\n"
    )
    assert re.search(message, cli("check", study).stderr)
