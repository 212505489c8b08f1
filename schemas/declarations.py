"""The forms in which columns, tables and views are declared."""

import importlib
import pkgutil
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from types import ModuleType
from typing import Any, Literal

Kind = Literal["bool", "int8", "int16", "int32", "int64", "float32", "float64", "text"]
Scope = Literal["partition", "run", "reference"]

# An id is its partition's number times this, plus its row number in that partition's part.
IDS_PER_PARTITION = 100_000_000


@dataclass(frozen=True)
class Column:
    """A quantity. Its name ends in its unit, and it means the same in every table.

    `same_as` names the id column that this one holds under another role, such as an interferer's.
    """

    name: str
    kind: Kind
    meaning: str
    unit: str = ""
    symbol: str = ""
    low: float | None = None
    high: float | None = None
    choices: tuple[str, ...] = ()
    same_as: str = ""

    @property
    def comment(self) -> str:
        notes = ", ".join(note for note in (self.symbol, self.unit) if note)
        return f"{self.meaning} [{notes}]" if notes else self.meaning


@dataclass(frozen=True, eq=False)
class Table:
    """A stored table, with one row per `grain`. Its rows are kept in the order of `key`.

    `id` names a column that numbers the rows; any table with that column refers to this one.
    `given` columns are settings or references. `derived` columns map to their equations.
    A `partition` table is made a slice of paths at a time, a `run` table once for the run,
    and a `reference` table ships with the package. `reads_every` names the columns along which a
    row depends on all its inputs' rows, such as on every hour of the day.

    `corrections` has a sentence for each change of the table's rule since it was first released.
    A run records how many it had, so that it is not judged by a later rule than its own.

    `beyond_sql` says why SQL cannot make the table, or only its `supplied` columns. The step's
    definition reads those from the table itself.

    A step runs only if the study leads to all its inputs, but for those in `may_lack`, and all but
    one of `needs_one_of`. It takes those that are absent as empty.
    """

    name: str
    grain: str
    about: str
    citation: str
    key: tuple[str, ...]
    id: str | None = None
    given: tuple[str, ...] = ()
    derived: Mapping[str, str] = field(default_factory=dict)
    nullable: tuple[str, ...] = ()
    scope: Scope = "partition"
    reads_every: tuple[str, ...] = ()
    corrections: tuple[str, ...] = ()
    beyond_sql: str = ""
    supplied: tuple[str, ...] = ()
    # A study's own table has its own columns, in place of the glossary's.
    own_columns: Mapping[str, Column] = field(default_factory=dict)
    may_lack: tuple[str, ...] = ()
    needs_one_of: tuple[str, ...] = ()

    @property
    def columns(self) -> tuple[str, ...]:
        own_id = (self.id,) if self.id else ()
        return (*own_id, *self.key, *self.given, *self.derived)

    @property
    def comment(self) -> str:
        return f"One row per {self.grain}. {self.about} ({self.citation})"


@dataclass(frozen=True, eq=False)
class View:
    """Stored tables joined for convenience, by the query in `catalog/views/<name>.sql`.

    `key` names the columns that tell its rows apart, none of them an id. `skywave diff` matches
    two runs' rows by them, and passes over a view that has none.
    """

    name: str
    grain: str
    about: str
    columns: tuple[str, ...]
    key: tuple[str, ...] = ()

    @property
    def comment(self) -> str:
        return f"One row per {self.grain}. {self.about}"


def modules_of(package: str) -> Iterator[ModuleType]:
    """Every module directly in a package, imported, in the order of their names."""
    for found in pkgutil.iter_modules(importlib.import_module(package).__path__):
        yield importlib.import_module(f"{package}.{found.name}")


def collect(package: str, listing: str) -> dict[str, Any]:
    """The declarations that a package's modules list under one name, by their own names."""
    declared: dict[str, Any] = {}
    for module in modules_of(package):
        for item in getattr(module, listing, ()):
            if declared.setdefault(item.name, item) is not item:
                raise ValueError(f"{module.__name__} declares '{item.name}' a second time")
    return declared
