"""What `verify` found."""

from dataclasses import asdict, dataclass, field
from typing import Any

ROWS_SHOWN = 5

RESTORE = "Restore the file from a copy, or run the study again, which makes it anew."
UNCHECKED = "unchecked"
ITS_OWN_SKYWAVE = "Verify it with the skywave that made it, which `meta.settings` names."
DISCARD = (
    "Do not rely on this run. Remove it with `skywave prune`, so that its parts are not reused, "
    "and run the study again."
)


@dataclass(frozen=True)
class Fault:
    """`check` is file, schema, keys, manifest, study, definition, inputs, recompute, the name of
    an audit, or `unchecked` for what this skywave cannot judge.

    `rows` has the first of the `count` rows that offend. `column` is None where whole rows do.
    """

    check: str
    message: str
    cure: str
    count: int = 0
    rows: list[dict[str, Any]] = field(default_factory=list)
    table: str | None = None
    column: str | None = None


@dataclass
class CheckedRun:
    """`recomputed` says how a repeat of the run compared, if it was asked for and agreed.

    `reworked` has the tables that were worked again, and `sampled` those of them that were worked
    for only some of the paths.
    """

    run_id: str
    study: str = ""
    parts: int = 0
    rows: int = 0
    audits: list[str] = field(default_factory=list)
    recomputed: str | None = None
    notes: list[str] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    fingerprint: str | None = None
    reworked: list[str] = field(default_factory=list)
    sampled: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Verification:
    """The runs that were checked. It is `ok` if none has a fault."""

    runs: list[CheckedRun]

    @property
    def ok(self) -> bool:
        return not any(run.faults for run in self.runs)

    def as_json(self) -> dict[str, Any]:
        return {"ok": self.ok, **asdict(self)}
