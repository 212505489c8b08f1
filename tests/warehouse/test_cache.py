from itertools import count

import pytest

from skywave.warehouse.cache import kept


@pytest.fixture
def make(tmp_path, monkeypatch):
    """Gives another text each time that it is called."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    calls = count(1)
    return lambda: f"call\n{next(calls)}".encode()


def test_a_thing_is_made_once_for_each_source(make):
    found = [kept("things", source, make) for source in ("a", "b", "a")]
    assert found == [b"call\n1", b"call\n2", b"call\n1"]


def test_a_damaged_copy_is_replaced(make, tmp_path):
    kept("things", "a", make)
    [file] = (tmp_path / "cache" / "skywave" / "things").iterdir()
    file.write_bytes(file.read_bytes()[:-1] + b"7")
    assert [kept("things", "a", make) for _ in range(2)] == [b"call\n2", b"call\n2"]


def test_a_cache_that_cannot_be_written_costs_only_time(make, tmp_path):
    (tmp_path / "cache").write_text("a file where the folder should be")
    assert [kept("things", "a", make) for _ in range(2)] == [b"call\n1", b"call\n2"]
