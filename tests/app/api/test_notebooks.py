"""Python's side of the commands: DataFrames in queries, answers as HTML, and a real notebook."""

import json
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd
import pytest
from helpers import small_study

import skywave
from skywave.cli import application

EXAMPLES = Path(__file__).parents[3] / "examples"


@pytest.fixture
def catalog(small_warehouse):
    with skywave.open(small_warehouse) as opened:
        yield opened


def table_rows(html):
    """It must be well formed, too."""
    page = ElementTree.fromstring(html.replace("<details open>", "<details>"))
    return [[cell.text or "" for cell in row] for row in page.iter("tr")]


def test_a_query_joins_a_dataframe_by_either_name(catalog):
    wanted = pd.DataFrame({"circuit": ["rome", "sydney", "nowhere"]})
    counting = "select count(*) from predictions join {} using (circuit) where hour_utc = ?"
    assert catalog.sql(counting.format("wanted"), [6]).iloc[0, 0] == 2 * 3
    assert catalog.sql(counting.format("mine"), [6], mine=wanted[:1]).iloc[0, 0] == 3
    with pytest.raises(skywave.InputError, match="mine"):
        catalog.sql("from mine")


def test_a_dataframe_never_hides_a_table(catalog):
    circuits = pd.DataFrame({"circuit": ["mine"]})
    assert len(catalog.sql("from circuits")) == 4
    with pytest.raises(skywave.InputError, match="another name"):
        catalog.sql("from predictions", Circuits=circuits)
    with pytest.raises(skywave.InputError, match="in its parameters"):
        catalog.sql("select $hour", hour=6)


def test_an_explanation_has_its_numbers_in_html_tables(catalog):
    found = catalog.explain("rome", 12, 7.3)
    rows = table_rows(found._repr_html_())
    assert ["S/N", f"{found.row['snr_db']:.2f}", "dB"] in [row[:3] for row in rows]
    assert "\0" not in str(found)


def test_names_stay_text_in_html(tmp_path):
    name = "<img src=x> & co"
    study = small_study(name=name, circuits=[{"name": name, "from": "london", "to": "rome"}])
    result = skywave.run(study, warehouse=tmp_path, direct=True)
    with skywave.open(tmp_path) as catalog:
        answers = (result, catalog.explain(name, 12, 7.3), catalog.diff("latest", "latest"))
        for answer in (*answers, skywave.check(study)):
            assert "<img" not in (html := answer._repr_html_())
            assert "&lt;img src=x&gt; &amp; co" in html
    assert name in [row[0] for row in table_rows(result._repr_html_())]


def test_every_command_has_its_function():
    named_otherwise = {
        "import": "import_run",
        "report": "write_report",
        "requirements": "write_requirements",
        "schema": "study_schema",
        "sheet": "write_sheet",
    }
    for command in application().registered_commands:
        name = named_otherwise.get(command.name, command.name)
        assert callable(getattr(skywave if name in skywave.__all__ else skywave.Catalog, name))


def test_functions_take_plain_text_for_files_and_lists(small_warehouse, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert skywave.check(str(skywave.init("new.yaml"))).predictions > 0
    assert skywave.convert(str(EXAMPLES / "circuits.csv"), "list.yaml") == Path(
        "list.yaml"
    ).read_text("utf-8")
    gains = skywave.antenna({"type": "isotropic"}, [5, 10])
    assert gains["highest_dbi"].tolist() == [0, 0]
    page = skywave.write_report("rome.html", circuits="rome", warehouse=small_warehouse)
    assert "<title>small" in page.read_text(encoding="utf-8")


def test_collisions_are_those_of_the_command(cli, tmp_path):
    skywave.run(EXAMPLES / "season" / "season.yaml", warehouse=tmp_path, direct=True)
    listed = json.loads(cli("collisions", "--format", "json", "--warehouse", tmp_path).stdout)
    found = skywave.collisions(warehouse=tmp_path)
    assert (
        found["wanted_requirement"].tolist() == [row["wanted_requirement"] for row in listed] != []
    )
    with pytest.raises(skywave.InputError, match="Did you mean 'broadcaster'"):
        skywave.collisions(by="broadcasters", warehouse=tmp_path)


def test_the_example_notebook_runs(tmp_path, monkeypatch):
    import nbformat
    from nbclient import NotebookClient

    for name in ("JUPYTER_DATA_DIR", "IPYTHONDIR", "SKYWAVE_WAREHOUSE"):
        monkeypatch.setenv(name, str(tmp_path / name))
    shutil.copy(EXAMPLES / "circuit.yaml", tmp_path)
    notebook = nbformat.read(EXAMPLES / "notebook.ipynb", as_version=4)
    NotebookClient(
        notebook, startup_timeout=300, resources={"metadata": {"path": tmp_path}}
    ).execute()
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    result, _, calls, explanation, difference = (c.outputs[-1].data["text/html"] for c in code)
    assert "216 predictions" in result
    assert calls.count("<tr>") == 3
    assert "Link budget" in explanation
    # Four times the power is 6.02 dB.
    assert ["snr_db", "216", "+6.02", "+6.02", "dB"] in table_rows(difference)
