"""What differs between two runs."""

from dataclasses import asdict, dataclass, field
from typing import Any

from skywave.catalog.rows.stored import Row


@dataclass(frozen=True)
class Movement:
    """How one column moved, in the `rows` that changed.

    `mean` and `largest` are changes with their signs, among the rows with a number in both runs,
    which `numbers` counts.
    """

    column: str
    unit: str
    rows: int
    mean: float | None
    largest: float | None
    numbers: int = field(default=0, compare=False)


@dataclass(frozen=True)
class ChangedRow:
    """`before` and `after` have the columns that changed."""

    key: Row
    before: Row
    after: Row


@dataclass
class Comparison:
    """One table or view in two runs. `changed` counts among the `matched` rows, which both have.

    The lists hold only the first rows, or those that moved most. `circuits` has each circuit's
    row in which `headline`, the furthest result to have moved, moved most.
    """

    name: str
    key: list[str]
    matched: int
    changed: int
    new: int
    gone: int
    movements: list[Movement]
    headline: str | None = None
    circuits: list[ChangedRow] = field(default_factory=list)
    new_circuits: list[str] = field(default_factory=list)
    gone_circuits: list[str] = field(default_factory=list)
    changed_rows: list[ChangedRow] = field(default_factory=list)
    new_rows: list[Row] = field(default_factory=list)
    gone_rows: list[Row] = field(default_factory=list)

    @property
    def differs(self) -> bool:
        return bool(self.changed or self.new or self.gone)


@dataclass(frozen=True)
class Setting:
    """None is a setting that the run does not have."""

    name: str
    before: str | None
    after: str | None


@dataclass(frozen=True)
class Difference:
    """Two runs compared. Rows are matched without regard to the columns in `across`.

    `tables` has those that differ, in the order in which they are made, and leaves out all that
    follows from a step whose values changed. `first_table` is where the results part. No list
    of rows or circuits is longer than `limit`. With `only_view`, no tables were compared. The
    views in `too_long` are compared only if asked for.
    """

    before: Row
    after: Row
    identical: bool
    across: tuple[str, ...]
    only_view: str | None
    settings: list[Setting]
    first_table: str | None
    tables: list[Comparison]
    views: list[Comparison]
    too_long: list[str]
    limit: int

    def as_json(self) -> dict[str, Any]:
        return asdict(self)
