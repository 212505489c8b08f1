"""The audits. Each `.sql` file says what must hold, then asks for the rows where it does not."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import takewhile
from pathlib import Path
from typing import Any

from skywave.catalog.rows.stored import records
from skywave.schemas.tables import OWNERS, TABLES
from skywave.transforms.engine.graph import graph
from skywave.transforms.engine.sql import scratch_connection, tables_named
from skywave.warehouse.manifest import Manifest, Part


@dataclass(frozen=True)
class Audit:
    name: str
    rule: str
    query: str

    @cached_property
    def tables(self) -> tuple[str, ...]:
        return tables_named(self.query)

    def slices(self, run: Manifest) -> Iterator[tuple[Part, ...]]:
        """The sets of parts to run it on. None, if the run lacks one of its tables.

        It sees one partition at a time, unless it reads a table that spans them.
        """
        parts = [part for part in run.parts if part.table in self.tables]
        whole = [part for part in parts if part.partition is None]
        partitions = dict.fromkeys(part.partition for part in parts if part.partition is not None)
        groups = [parts]
        if partitions and all(_serves_every_partition(part.table) for part in whole):
            groups = [whole + [p for p in parts if p.partition == number] for number in partitions]
        for group in groups:
            if {part.table for part in group} == set(self.tables):
                yield tuple(group)

    def offenders(
        self, files: Mapping[str, Sequence[Path]], most: int
    ) -> tuple[int, list[dict[str, Any]]]:
        """How many rows offend, and the first of them."""
        with scratch_connection(files) as connection:
            found = connection.sql(self.query)
            [(count,)] = found.count("*").fetchall()
            rows = records(found.order("all").limit(most).to_arrow_table()) if count else []
        return count, [{k: v for k, v in row.items() if k != "run_id"} for row in rows]


def _serves_every_partition(name: str) -> bool:
    """Whether partitions' steps may read the table, and none of its rows belongs to one."""
    if any(c in OWNERS and OWNERS[c].scope == "partition" for c in TABLES[name].columns):
        return False
    steps = [step for step in graph().steps.values() if step.table.scope == "partition"]
    return TABLES[name].scope == "reference" or any(name in step.inputs for step in steps)


@cache
def audits() -> dict[str, Audit]:
    return {file.stem: _read(file) for file in sorted(Path(__file__).parent.glob("*.sql"))}


def _read(file: Path) -> Audit:
    query = file.read_text(encoding="utf-8")
    comment = takewhile(lambda line: line.startswith("--"), query.splitlines())
    rule = " ".join(line.removeprefix("--").strip() for line in comment)
    return Audit(file.stem, rule, query)
