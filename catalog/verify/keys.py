"""Checks that a run's parts fit together: none lacking, no key twice, no id without its row."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import pairwise

from skywave.catalog.database.definitions import graph_of
from skywave.catalog.verify.findings import DISCARD, Fault
from skywave.catalog.verify.parts import CheckedPart
from skywave.schemas.declarations import IDS_PER_PARTITION
from skywave.schemas.tables import OWNERS, TABLES
from skywave.transforms.engine.quoting import identifier
from skywave.transforms.engine.sql import scratch_connection
from skywave.warehouse.manifest import Manifest, Part
from skywave.warehouse.store import Warehouse


def listing_faults(run: Manifest) -> Iterator[Fault]:
    """A part that the manifest lists twice, or lacks although it has all that it is made from."""
    listed = Counter((part.table, part.partition) for part in run.parts)
    partitions = {part.partition for part in run.parts} - {None}
    problems = [
        f"lists {table}{_in(partition)} {times} times"
        for (table, partition), times in listed.items()
        if times > 1
    ]
    for name, step in graph_of(run).steps.items():
        if step.table.scope == "partition" and run.parts_of(name):
            problems += [
                f"lacks {name}{_in(partition)}"
                for partition in sorted(partitions, key=str)
                if (name, partition) not in listed
                and step.can_run({table for table, own in listed if own in (partition, None)})
            ]
    for problem in problems:
        yield Fault("manifest", f"The manifest {problem}.", "Restore it from a copy. " + DISCARD)


def _in(partition: int | None) -> str:
    return "" if partition is None else f" for partition {partition}"


def dangling_ids(run: Manifest, checked: Mapping[Part, CheckedPart]) -> Iterator[Fault]:
    """Ids number their table's rows, so an id has a row if its part is long enough."""
    lengths = {(part.table, part.partition or 0): part.rows for part in run.parts}
    for part, found in checked.items():
        for column, ids in found.highest_ids.items():
            owner = OWNERS[column].name
            for highest in ids if owner in run.columns else ():
                partition, row = divmod(highest, IDS_PER_PARTITION)
                if row >= lengths.get((owner, partition), 0):
                    message = f"{part.path} has {column} {highest}, which {owner} does not."
                    yield Fault("keys", message, DISCARD, table=part.table, column=column)


def repeated_keys(
    warehouse: Warehouse, run: Manifest, name: str, checked: Mapping[Part, CheckedPart]
) -> Iterator[Fault]:
    """Keys that two parts share. A table with ids is keyed by those, which cannot repeat."""
    table, parts = TABLES[name], [part for part in run.parts_of(name) if part.rows]
    if table.id or len(parts) < 2:
        return
    spans = sorted(span for part in parts if (span := checked[part].key_span))
    if len(spans) == len(parts) and all(one[1] < other[0] for one, other in pairwise(spans)):
        return
    key = ", ".join(map(identifier, table.key))
    with scratch_connection({name: list(map(warehouse.file_of, parts))}) as connection:
        query = f"select {key} from {name} group by all having count(*) > 1 order by all limit 1"
        for repeated in connection.sql(query).fetchall():
            values = ", ".join(f"{c} {v}" for c, v in zip(table.key, repeated, strict=True))
            yield Fault(
                "keys", f"Two parts of {name} have a row for {values}.", DISCARD, table=name
            )
