"""Sets two queries' rows side by side by a key, and measures what moved."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import duckdb

from skywave.catalog.diff.findings import ChangedRow, Comparison, Movement
from skywave.catalog.rows.stored import Row, records
from skywave.schemas.declarations import Column
from skywave.schemas.glossary import GLOSSARY
from skywave.transforms.engine.quoting import identifier

# Processors round float32 arithmetic differently, and a level in dB sums many such roundings.
RELATIVE_TOLERANCE = 1e-5
TOLERANCE_IN_UNITS = 1e-3
TOLERANCE_OF_RATIOS = 1e-6


@dataclass(frozen=True)
class Matching:
    """`before` and `after` are queries. Each has the columns of `key` and `values`.

    A column in `renumbered` is an id, and is compared by its twin `same_<name>`.
    """

    connection: duckdb.DuckDBPyConnection
    name: str
    before: str
    after: str
    key: Sequence[str]
    values: Sequence[str]
    renumbered: Sequence[str] = ()
    glossary: Mapping[str, Column] = field(default_factory=lambda: GLOSSARY)

    def compare(self) -> Comparison:
        both = "a.here and b.here"
        measures = [
            f"count_if({both})",
            f"count_if({self._changed()})",
            "count_if(a.here is null)",
            "count_if(b.here is null)",
        ]
        for name in self.values:
            moved = f"{both} and {self._moved(name)}"
            change = (
                f"if({moved}, {_change(name)}, null)" if self._is_number(name) else "null::double"
            )
            measures.append(f"count_if({moved})")
            measures += [f"{summary}({change})" for summary in ("avg", "min", "max", "count")]
        [found] = self.connection.execute(
            f"select {', '.join(measures)} {self._pairs()}"
        ).fetchall()
        movements = []
        for number, name in enumerate(self.values):
            rows, mean, low, high, numbers = found[4 + 5 * number : 9 + 5 * number]
            if rows:
                largest = None if mean is None else max(high, low, key=abs)
                unit = self.glossary[name].unit
                movements.append(Movement(name, unit, rows, mean, largest, numbers))
        matched, changed, new, gone = (count or 0 for count in found[:4])
        return Comparison(
            self.name,
            list(self.key),
            matched,
            changed,
            new,
            gone,
            movements,
            headline_of(movements),
        )

    def changed_rows(
        self, headline: str | None, limit: int, one_for_each: str | None = None
    ) -> list[ChangedRow]:
        """Those in which the headline moved most, or without one the first."""
        key = [f"a.{identifier(name)}" for name in self.key]
        size = f"if({self._moved(headline)}, abs({_change(headline)}), 0)" if headline else None
        order = ", ".join([*([f"{size} desc nulls last"] if size else []), *key]) or "a.here"
        columns = [f'{column} as "key.{name}"' for name, column in zip(self.key, key, strict=True)]
        for name in self.values:
            quoted = identifier(name)
            columns.append(
                f'a.{quoted} as "before.{name}", b.{quoted} as "after.{name}", '
                f'{self._moved(name)} as "moved.{name}"'
            )
        condition = self._changed()
        if one_for_each and headline:
            group = f"partition by a.{identifier(one_for_each)} order by {order}"
            condition += f" and {self._moved(headline)} qualify row_number() over ({group}) = 1"
        found = self._rows(
            f"select {', '.join(columns)} {self._pairs()} where {condition} order by {order}", limit
        )
        return [
            ChangedRow(
                {name: row[f"key.{name}"] for name in self.key},
                *(
                    {name: row[f"{side}.{name}"] for name in self.values if row[f"moved.{name}"]}
                    for side in ("before", "after")
                ),
            )
            for row in found
        ]

    def new_rows(self, limit: int) -> list[Row]:
        return self._only("b", "a", limit)

    def gone_rows(self, limit: int) -> list[Row]:
        return self._only("a", "b", limit)

    def values_in_one_run(self, name: str, limit: int) -> tuple[list[str], list[str]]:
        """The first values of a key column that are new, and the first that are gone."""
        before, after = (f"select {identifier(name)} from ({q})" for q in (self.before, self.after))
        new, gone = (
            [row[name] for row in self._rows(f"{one} except {other} order by all", limit)]
            for one, other in ((after, before), (before, after))
        )
        return new, gone

    def _only(self, side: str, other: str, limit: int) -> list[Row]:
        columns = ", ".join(f"{side}.{identifier(name)}" for name in (*self.key, *self.values))
        query = f"select {columns} {self._pairs()} where {other}.here is null order by all"
        return self._rows(query, limit)

    def _rows(self, query: str, limit: int) -> list[Row]:
        return records(self.connection.sql(f"{query} limit {limit:d}").to_arrow_table())

    def _pairs(self) -> str:
        alike = [f"a.{c} is not distinct from b.{c}" for c in map(self._compared, self.key)]
        return (
            f"from (select true as here, * from ({self.before})) as a "
            f"full join (select true as here, * from ({self.after})) as b "
            f"on {' and '.join(alike) or 'true'}"
        )

    def _compared(self, name: str) -> str:
        return identifier(f"same_{name}" if name in self.renumbered else name)

    def _changed(self) -> str:
        return f"a.here and b.here and ({' or '.join(map(self._moved, self.values)) or 'false'})"

    def _is_number(self, name: str) -> bool:
        return self.glossary[name].kind not in ("text", "bool") and not name.endswith("_id")

    def _moved(self, name: str) -> str:
        before, after = (f"{side}.{self._compared(name)}" for side in "ab")
        if not self.glossary[name].kind.startswith("float"):
            return f"({before} is distinct from {after})"
        least = TOLERANCE_IN_UNITS if self.glossary[name].unit else TOLERANCE_OF_RATIOS
        return (
            f"coalesce(abs({_change(name)}) > {least:e} + {RELATIVE_TOLERANCE:e} * abs({before}), "
            f"({before} is null) != ({after} is null))"
        )


def headline_of(movements: Sequence[Movement]) -> str | None:
    """The furthest result: the last percentage, or else the field strength, or else the last."""
    moved = [one.column for one in movements if one.largest is not None]
    ranked = sorted(
        moved, key=lambda name: (name.endswith("_pct"), name == "field_strength_dbuv_m")
    )
    return ranked[-1] if ranked else None


def _change(name: str) -> str:
    return f"(b.{identifier(name)}::double - a.{identifier(name)})"
