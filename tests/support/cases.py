"""Small made-up inputs, each of a kind that people really have."""

import shutil
from pathlib import Path

CASES = Path(__file__).parents[1] / "cases"


def type_13(header_dbi, gain_at):
    """The text of a pattern whose gain depends on the azimuth alone."""
    rows = "".join(f"{azimuth:5}{f' {gain_at(azimuth)}' * 91}\n" for azimuth in range(360))
    return f"Made up\n4 parameters\n{header_dbi}\n13\n0\n14\n{rows}"


def with_patterns(name, folder):
    """A copy of a folder of cases, with the patterns that are too large to keep."""
    copy = shutil.copytree(CASES / name, folder / name)
    (copy / "beam.13").write_text(type_13(0, lambda a: 10 if min(a, 360 - a) <= 30 else -10))
    (copy / "rel.13").write_text(type_13(12, lambda a: 0))
    return copy
