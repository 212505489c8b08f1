"""Small made-up inputs, each of a kind that people really have."""

from pathlib import Path

CASES = Path(__file__).parents[1] / "cases"
