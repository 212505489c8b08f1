"""Lists in CSV, TSV, XLSX, XLS or ODS, as spreadsheets save them."""

from skywave.formats.sheets.rows import Row, Sheet, read_columns, read_sheet
from skywave.formats.sheets.vocabulary import Field, Setting

__all__ = ["Field", "Row", "Setting", "Sheet", "read_columns", "read_sheet"]
