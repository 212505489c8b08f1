"""The empty catalogue that is kept in the user's cache."""

import shutil

import pytest

import skywave


@pytest.mark.parametrize("fault", ["damaged", "unwritable"])
def test_a_bad_cache_costs_only_time(fault, small_warehouse, tmp_path, monkeypatch):
    def rebuilt():
        (copy / "catalog.duckdb").unlink()
        with skywave.open(copy) as catalog:
            assert (copy / "catalog.duckdb").is_file()
            return len(catalog.sql("from predictions"))

    copy = shutil.copytree(small_warehouse, tmp_path / "warehouse")
    monkeypatch.setenv("XDG_CACHE_HOME", str(cache := tmp_path / "cache"))
    if fault == "damaged":
        rebuilt()
        [kept] = (cache / "skywave" / "catalogs").iterdir()
        kept.write_bytes(kept.read_bytes()[:-9000])
    else:
        cache.write_text("A file stands where the folder would be.")
    assert rebuilt() == 48
