"""Tells whether a catalogue still fits its warehouse."""

import hashlib
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.tables import TABLES, VIEWS
from skywave.warehouse.store import Warehouse

_BUILDERS = (
    "database/build.py",
    "database/definitions.py",
    "database/meta.py",
    "formulas/written.py",
    "views/__init__.py",
)


def stamp_of(warehouse: Warehouse) -> str:
    """Changes when the warehouse moves, a manifest changes, or skywave declares other things."""
    manifests = []
    for run_id in warehouse.run_ids():
        with suppress(FileNotFoundError):  # It has just been pruned.
            status = warehouse.manifest_file(run_id).stat()
            manifests.append((run_id, status.st_size, status.st_mtime_ns))
    here = Path(__file__).parents[1]
    steps = sorted(here.parent.glob("transforms/*/*/*.sql"))
    code = [*sorted(here.glob("*/*.sql")), *steps, *(here / name for name in _BUILDERS)]
    queries = [file.read_bytes() for file in code]
    facts = (str(warehouse.root), manifests, GLOSSARY, TABLES, VIEWS, queries, version("skywave"))
    return hashlib.sha256(repr(facts).encode()).hexdigest()
