"""Every column, declared once. Each module here lists some in `COLUMNS`."""

from skywave.schemas.declarations import Column, collect

GLOSSARY: dict[str, Column] = collect(__name__, "COLUMNS")
