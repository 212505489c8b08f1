"""Lists in CSV, TSV or XLSX, as spreadsheets save them."""

from skywave.formats.sheets.header import Field
from skywave.formats.sheets.rows import Row, read_sheet

__all__ = ["Field", "Row", "read_sheet"]
