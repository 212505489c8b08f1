"""The manual's recipe for working a table again with DuckDB alone."""

import re
import subprocess
import sys
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
import pytest
from helpers import small_study

import skywave
from skywave.warehouse.store import Warehouse

PAGE = Path(__file__).parents[3] / "docs" / "explain.md"
LINE = r"(\w+): (\d+) rows stored, (\d+) worked again, largest difference (\S+)"


@pytest.fixture
def python(tmp_path):
    """Runs code where nothing but the standard library and duckdb can be imported."""
    (packages := tmp_path / "packages").mkdir()
    for own in Path(duckdb.__file__).parents[1].glob("*duckdb*"):
        (packages / own.name).symlink_to(own)

    def run(code):
        command = [
            sys.executable,
            "-I",
            "-S",
            "-c",
            f"import sys; sys.path += ['packages']\n{code}",
        ]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)

    return run


def test_duckdb_alone_works_mode_losses_and_ionosphere_again(python, tmp_path):
    [recipe] = re.findall(r"```python\n(import duckdb\n.*?)```", PAGE.read_text("utf-8"), re.DOTALL)
    skywave.run(small_study(), warehouse=tmp_path / "skywave-warehouse", direct=True)
    warehouse = Warehouse.at(tmp_path / "skywave-warehouse")
    [run] = warehouse.runs()
    assert "No module named 'skywave'" in python("import skywave").stderr

    def differences():
        done = python(recipe)
        assert done.returncode == 0, done.stderr
        found = re.findall(LINE, done.stdout)
        for table, stored, worked, _ in found:
            assert int(stored) == int(worked) == sum(part.rows for part in run.parts_of(table)) > 0
        return {table: float(gap) for table, _, _, gap in found}

    assert differences() == pytest.approx({"mode_losses": 0, "ionosphere": 0}, abs=0.002)

    file = warehouse.file_of(run.parts_of("mode_losses")[0])
    rows = pq.ParquetFile(file).read()
    wrong = pc.add(rows["li_db"], pa.scalar(1, pa.float32()))
    file.chmod(0o644)
    pq.write_table(rows.set_column(rows.column_names.index("li_db"), "li_db", wrong), file)
    assert differences() == pytest.approx({"mode_losses": 1, "ionosphere": 0}, abs=0.002)
