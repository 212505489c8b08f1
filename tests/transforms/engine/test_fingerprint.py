"""A step's hash moves with every definition that it reaches, and with no other."""

import pytest

from skywave.transforms.engine.fingerprint import code_hash

PACKAGE = {
    "steps.py": """
from skywave import losses
from skywave.gains import gain as renamed

def made(rows):
    from skywave.late import late
    return losses.loss(rows) + renamed(rows) + late()

def neighbour():
    return 101
""",
    "losses.py": """
from .constants import SCALE

TABLE = {"a": 1}
TABLE["b"] = 2

def loss(x, floor=3):
    return SCALE * _helper(x) + TABLE["b"]

def _helper(x):
    return x + 4

def unused():
    return 102
""",
    "constants.py": "BASE = 5\nSCALE = BASE * 6\nOTHER = 103\n",
    "gains/__init__.py": "from skywave.gains.models import gain\n",
    "gains/models.py": """
class Model:
    def peak(self):
        return 7

@memoised(8)
def gain(x):
    return Model().peak()
""",
    "late.py": "def late():\n    return 9\n",
}


def hash_of(root, old="", new=""):
    for name, source in PACKAGE.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(source.replace(old, new))
    return code_hash(("skywave.steps", "made"), root)


@pytest.mark.parametrize(
    "old", ['"a": 1', "= 2", "=3", "+ 4", "= 5", "* 6", "return 7", "(8", "return 9"]
)
def test_whatever_is_reached_counts(old, tmp_path):
    assert hash_of(tmp_path / "before") != hash_of(tmp_path / "after", old, old + "0")


@pytest.mark.parametrize("old", ["101", "102", "103"])
def test_nothing_else_does(old, tmp_path):
    assert hash_of(tmp_path / "before") == hash_of(tmp_path / "after", old, "0")
