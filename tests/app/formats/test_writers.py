import subprocess
import sys

WRITER = """
import sys
from pathlib import Path
from skywave.formats.writers import new_output

with new_output(Path(sys.argv[1])) as path:
    path.write_text("half")
    print("writing", flush=True)
    sys.stdin.read()
"""


def test_a_writer_that_is_killed_leaves_nothing_behind(tmp_path):
    command = [sys.executable, "-c", WRITER, tmp_path / "out.csv"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as writer:
        assert writer.stdout.readline().strip() == b"writing" and list(tmp_path.iterdir())
        writer.kill()
        writer.stdout.read()  # This ends when the process that sweeps up has ended too.
    assert list(tmp_path.iterdir()) == []
