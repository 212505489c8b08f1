"""Tells whether a catalogue still fits its warehouse."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.tables import TABLES, VIEWS
from skywave.warehouse.store import Warehouse


def stamp_of(warehouse: Warehouse, run_ids: Iterable[str]) -> str:
    """Changes when the warehouse moves, a run comes or goes, or skywave declares other things."""
    queries = [file.read_bytes() for file in sorted(Path(__file__).parent.glob("*/*.sql"))]
    facts = (str(warehouse.root), sorted(run_ids), GLOSSARY, TABLES, VIEWS, queries)
    return hashlib.sha256(repr(facts).encode()).hexdigest()
