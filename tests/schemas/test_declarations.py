"""The glossary and the tables, held to their own rules."""

import pytest

from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.tables import OWNERS, TABLES, VIEWS

SUFFIXES = {
    "km": "_km",
    "MHz": "_mhz",
    "kHz": "_khz",
    "Hz": "_hz",
    "kW": "_kw",
    "dB": "_db",
    "dBi": "_dbi",
    "dBW": "_dbw",
    "dB(µV/m)": "_dbuv_m",
    "degrees": "_deg",
    "%": "_pct",
    "ms": "_ms",
}


@pytest.mark.parametrize("unit", SUFFIXES)
def test_a_name_ends_in_its_unit(unit):
    names = [name for name, column in GLOSSARY.items() if column.unit == unit]
    assert [name for name in names if not name.endswith(SUFFIXES[unit])] == []


def test_every_column_is_declared_and_every_declaration_used():
    used = {name for declared in (*TABLES.values(), *VIEWS.values()) for name in declared.columns}
    assert used | {"run_id", "study", "method"} == set(GLOSSARY)


def test_every_id_has_a_table():
    assert {name for name in GLOSSARY if name.endswith("_id")} - {"run_id", "timetable_id"} <= set(
        OWNERS
    )


def test_every_table_says_what_it_is():
    for table in TABLES.values():
        assert table.grain and table.about and table.citation and table.key, table.name
        assert len(set(table.columns)) == len(table.columns), table.name
        assert set(table.nullable) <= set(table.columns), table.name
        assert all(table.derived.values()), table.name
    assert not TABLES.keys() & VIEWS.keys()
