"""What `verify` found."""

from dataclasses import asdict, dataclass, field
from typing import Any

ROWS_SHOWN = 5

RESTORE = "Restore the file from a copy, or run the study again, which makes it anew."
DISCARD = (
    "Do not rely on this run. Remove it with `skywave prune`, so that its parts are not reused, "
    "and run the study again."
)


@dataclass(frozen=True)
class Fault:
    """`check` is file, schema, keys, manifest, recompute or the name of an audit.

    `rows` has the first of the `count` rows that offend.
    """

    check: str
    message: str
    cure: str
    count: int = 0
    rows: list[dict[str, Any]] = field(default_factory=list)


@dataclass
class CheckedRun:
    """`recomputed` says how a repeat of the run compared, if it was asked for and agreed."""

    run_id: str
    study: str = ""
    parts: int = 0
    rows: int = 0
    audits: list[str] = field(default_factory=list)
    recomputed: str | None = None
    notes: list[str] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)


@dataclass(frozen=True)
class Verification:
    """The runs that were checked. It is `ok` if none has a fault."""

    runs: list[CheckedRun]

    @property
    def ok(self) -> bool:
        return not any(run.faults for run in self.runs)

    def as_json(self) -> dict[str, Any]:
        return {"ok": self.ok, **asdict(self)}
