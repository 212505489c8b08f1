"""A study's own tables: the user's SQL files, and the lists that they read."""

import re
from functools import cached_property
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from skywave.schemas.choices import CHOICE_TABLES
from skywave.schemas.declarations import Column, Table
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.own_declarations import Declared, declared_in
from skywave.schemas.study.base import ONE_OR_MANY, PlacedError, Section
from skywave.schemas.study.core import Core
from skywave.schemas.tables import TABLES, VIEWS

PLAIN_NAME = re.compile(r"[a-z][a-z0-9_]{0,62}")
# The files that an export writes beside the tables.
_EXPORTED = ("columns", "provenance")

OwnKind = Literal["bool", "int64", "float64", "text"]


def _plain(name: str) -> str:
    if not PLAIN_NAME.fullmatch(name):
        raise ValueError(
            f"'{name}' cannot be a name in SQL. Use small letters, digits and underscores, and "
            "start with a letter."
        )
    return name


PlainName = Annotated[str, AfterValidator(_plain)]


class OwnTable(Section):
    """A query or a list. In a study file, the name of its file stands for it."""

    name: PlainName
    sql: str | None = None
    rows: tuple[tuple[int | float | str | None, ...], ...] | None = None
    columns: dict[PlainName, OwnKind] = Field(default_factory=dict)
    """With their types. skywave fills them in for a query."""
    reads: tuple[PlainName, ...] = ()
    """The tables and views that the query reads. skywave fills them in."""

    @model_validator(mode="after")
    def _is_a_query_or_a_list(self) -> Self:
        if (self.sql is None) == (self.rows is None):
            raise ValueError("A table has either `sql` or `rows`. Name its file instead.")
        if any(len(row) != len(self.columns) for row in self.rows or ()):
            raise ValueError("Each row needs one value for each of the `columns`.")
        if not set(self.declared.columns_named) <= set(self.columns) and self.columns:
            raise ValueError("Its query declares a column that is not among its `columns`.")
        return self

    @cached_property
    def declared(self) -> Declared:
        return declared_in(self.sql or "")

    @property
    def file(self) -> str:
        """For a message."""
        return f"{self.name}.sql" if self.sql is not None else f"The list {self.name}"

    @cached_property
    def table(self) -> Table:
        """A column that has the name of one of skywave's has its meaning and unit too."""
        declared, own = self.declared, {}
        for name, kind in self.columns.items():
            known = GLOSSARY.get(name) or Column(name, kind, "")
            low, high = declared.ranges.get(name, (None, None))
            meaning = declared.meanings.get(name, known.meaning)
            unit = declared.units.get(name, known.unit)
            own[name] = Column(name, kind, meaning, unit, known.symbol, low, high)
        is_list = self.sql is None
        return Table(
            self.name,
            grain=", ".join(declared.key) or f"row of its {'list' if is_list else 'query'}",
            about=declared.about or f"The study's own {'list' if is_list else 'table'}.",
            citation="the study's own",
            key=declared.key,
            given=tuple(name for name in own if name not in declared.key),
            nullable=tuple(own),
            scope="run",
            own_columns=own,
        )


class WithOwnTables(Core):
    tables: Annotated[tuple[OwnTable, ...], ONE_OR_MANY] | None = None
    """Your own SQL files, and CSV or XLSX lists for them. Each becomes a table of its name."""

    @model_validator(mode="after")
    def _names_are_free(self) -> Self:
        names = [own.name for own in self.tables or ()]
        for number, name in enumerate(names):
            if name in (*TABLES, *VIEWS, *CHOICE_TABLES, *_EXPORTED):
                fault = f"skywave has a table '{name}' already. Give the file another name."
                raise PlacedError(fault, "tables", number)
            if name in names[:number]:
                fault = f"An earlier file is called '{name}' too. Rename one of them."
                raise PlacedError(fault, "tables", number)
        return self
