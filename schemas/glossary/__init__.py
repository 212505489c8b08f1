"""Every column, declared once. Each module here lists some in `COLUMNS`."""

from skywave.schemas.declarations import Column, Table, collect

GLOSSARY: dict[str, Column] = collect(__name__, "COLUMNS")


def column_of(table: Table, name: str) -> Column:
    return (table.own_columns or GLOSSARY)[name]
