"""The manual's commands, queries and links work, and its generated pages are current."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

import skywave
from skywave.cli import application
from skywave.schemas.study import Study
from skywave.schemas.study.circuits import Area, Circuit
from skywave.schemas.study.places import Grid, Station

REPOSITORY = Path(__file__).parent.parent
PAGES = {
    page: page.read_text("utf-8")
    for page in sorted([REPOSITORY / "README.md", *REPOSITORY.glob("docs/*.md")])
}
BLOCK = re.compile(r"^```(sh|sql|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "page", [page for page, text in PAGES.items() if BLOCK.search(text)], ids=lambda page: page.name
)
def test_what_a_page_shows_runs(page, cli, tmp_path, monkeypatch):
    shutil.copytree(REPOSITORY / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("SKYWAVE_WAREHOUSE")
    for language, code in BLOCK.findall(PAGES[page]):
        if language == "python":
            exec(code, {})
        elif language == "sql":
            with skywave.open() as catalog:
                assert len(catalog.sql(code)), code
        else:
            for line in code.replace("\\\n", " ").splitlines():
                program, *arguments = shlex.split(line, comments=True)
                assert program == "skywave"
                # Prefect has tests of its own, and takes long to start.
                result = cli(*arguments, *["--direct"] * (arguments[0] == "run"))
                assert result.returncode == 0, f"{line}\n{result.stderr}"


def test_the_generated_pages_are_current():
    pages = runpy.run_path(REPOSITORY / "scripts" / "write_reference.py")["pages"]()
    stale = [page.name for page, text in pages.items() if PAGES[page] != text]
    assert not stale, "Run `make docs`."


def test_every_link_leads_somewhere():
    def anchors(text):
        headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    known = {page: anchors(text) for page, text in PAGES.items()}
    for page, text in PAGES.items():
        for file, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", text):
            target = (page.parent / file).resolve() if file else page
            assert target.exists(), f"{page.name}: {file}"
            assert not anchor or anchor in known[target], f"{page.name}: {file}#{anchor}"


def test_the_references_name_every_key_and_command():
    models = (Study, Station, Circuit, Area, Grid)
    keys = {field.alias or name for model in models for name, field in model.model_fields.items()}
    assert [key for key in keys if f"`{key}`" not in PAGES[REPOSITORY / "docs/study.md"]] == []
    commands = [command.name for command in application().registered_commands]
    assert [
        name for name in commands if f"`{name}" not in PAGES[REPOSITORY / "docs/commands.md"]
    ] == []
