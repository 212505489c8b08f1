"""A run's rows as plain Python values."""

from typing import Any

Row = dict[str, Any]


def records(table: Any) -> list[Row]:
    """An Arrow table's rows. A float32 keeps its short form: 6.1, not 6.099999904…"""
    columns = [
        column.cast("string").cast("float64") if str(column.type) == "float" else column
        for column in table.columns
    ]
    values = zip(*(column.to_pylist() for column in columns), strict=True)
    return [dict(zip(table.column_names, row, strict=True)) for row in values]
