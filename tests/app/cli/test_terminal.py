"""Every command in a real pseudo-terminal: at any width, nothing that it prints is lost or cut."""

import os
import re
import shlex
import shutil
import struct
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import redirect_stdout, suppress
from pathlib import Path

import pytest
from helpers import small_study
from rich.cells import cell_len
from warehouses import study_file

import skywave
from skywave.cli import application
from skywave.text.tables import table_lines

fcntl, termios = pytest.importorskip("fcntl"), pytest.importorskip("termios")

EXAMPLES = Path(__file__).parents[3] / "examples"
FROM = "--month 2027-01 --r12 70 --from 51.5,-0.1"
# A new command needs a line here or below. It is run in the folder that `folder` makes.
USES = {
    "antenna": ["'HR 4/4/0.5' --frequency 6.1,9.6"],
    "check": ["small.json"],
    "collisions": ["", "--by broadcaster"],
    "diff": ["previous latest"],
    "explain": ["--circuit vancouver --hour 12 --frequency 15"],
    "export": ["new/run.zip"],
    "import": ["run.zip --warehouse new/warehouse"],
    "init": ["new/study.yaml"],
    "predict": [f"{FROM} --to QF56 --hour 6,18 --show snr", f"{FROM} --to JN61 --frequency 693kHz"],
    "prune": ["--superseded --dry-run"],
    "reconcile": ["examples/oslo-rome.in"],
    "report": ["--output new/report.html"],
    "requirements": ["examples/season/season.yaml --output new/requirements.txt"],
    "retune": ["--moves 1 --output new/requirements.txt"],
    "run": ["small.json --direct --warehouse again"],
    "runs": [""],
    "sheet": ["--output new/sheet.html"],
    "sql": ["'from predictions order by all limit 9'"],
    "suggest": ["101 --candidates 1"],
    "tables": ["", "mode_losses"],
    "validate": ["bank.txt"],
    "verify": ["latest"],
    "whatif": ["examples/season/season.yaml --move 102=6150"],
}
# These print a file's text, which must stay as it is, or need a Prefect server.
NOT_TRIED = {"convert", "history", "schema", "schedule"}
BANK = f"""TABLE 1
  1 NORTH END    SOUTH END     9.5 51.30N   0.06W 41.54N  12.30E  1432
TABLE 2
  1 8411{" 99" * 22} 30-12
TABLE 3
 1984{"   50" * 12}
"""

# What differs each time: a run's id and fingerprint, its seconds, and the run that it replaces.
PASSING = re.compile(r"\d{8}-\d{6}-[0-9a-f]{6}|\b[0-9a-f]{32}\b|--run \w+|\bin\s+[\d.]+\s+s\b|─+")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("terminal")
    warehouse = folder / "warehouse"
    skywave.run(EXAMPLES / "season" / "season.yaml", warehouse=warehouse, direct=True)
    skywave.run(small_study(power_kw=2.5), warehouse=warehouse, direct=True)
    skywave.run(study_file(folder), warehouse=warehouse, direct=True)
    skywave.export(folder / "run.zip", warehouse=warehouse)
    shutil.copytree(warehouse, folder / "again")
    shutil.copytree(EXAMPLES, folder / "examples")
    (folder / "bank.txt").write_text(BANK)
    return folder


def in_a_terminal(columns, action):
    """What the action prints."""
    screen, terminal = os.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("HHHH", 24, columns, 0, 0))

    def read():
        chunks = []
        with suppress(OSError):  # Linux's way of saying that the other end has closed.
            while chunk := os.read(screen, 1 << 16):
                chunks.append(chunk)
        os.close(screen)
        return b"".join(chunks).decode().replace("\r\n", "\n")

    with ThreadPoolExecutor(1) as reader:
        printed = reader.submit(read)
        with os.fdopen(terminal, "w", encoding="utf-8") as stream, redirect_stdout(stream):
            assert sys.stdout.isatty()
            action()
        return printed.result()


def require_whole_at_every_width(run):
    piped = Counter(PASSING.sub("", run().stdout).split())
    assert piped
    for columns in (60, 80, 120):
        shown = in_a_terminal(columns, run)
        assert not piped - Counter(PASSING.sub("", shown).split()), f"lost at {columns}:\n{shown}"
        # A terminal breaks a longer line anywhere. Only a path or a command to copy may be one.
        long = [line for line in shown.splitlines() if cell_len(line) > columns]
        assert [line for line in long if not re.match(r"  skywave | *\S+$", line)] == [], columns


def test_no_command_is_left_out():
    commands = {command.name for command in application().registered_commands}
    assert commands == USES.keys() | NOT_TRIED


@pytest.mark.parametrize("line", [f"{name} {use}" for name in USES for use in USES[name]])
def test_nothing_is_cut(line, cli, folder, monkeypatch):
    monkeypatch.chdir(folder)
    monkeypatch.setenv("SKYWAVE_WAREHOUSE", "warehouse")

    def run():
        shutil.rmtree("new", ignore_errors=True)
        Path("new").mkdir()
        done = cli(*shlex.split(line))
        assert done.returncode == 0, done.stderr
        return done

    require_whole_at_every_width(run)


def test_a_table_goes_on_below_beside_what_tells_its_rows_apart():
    rows = [[0, 10454.1, -123.45], [12, 10454.1, None]]
    assert table_lines(["UTC", "distance_km", "snr_db"], rows, 20) == [
        "UTC  distance_km",
        "────────────────",
        "  0      10454.1",
        " 12      10454.1",
        "",
        "UTC   snr_db",
        "────────────",
        "  0  -123.45",
        " 12",
    ]


@pytest.mark.parametrize("width", range(1, 50))
def test_no_width_is_too_narrow_for_a_number(width):
    rows = [["from 東京 to a far place", 10454.1, 123456789012], ["", -0.000123456, 7]]
    words = " ".join(table_lines(["name", "distance_km", "n"], rows, width)).split()
    assert {"10454.1", "123456789012", "-0.000123456", "distance_km", "東京", "place"} <= set(words)
