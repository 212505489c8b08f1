"""Queries on the chosen part of one run, and how much of their results a report may hold."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import pandas as pd

from skywave.catalog.views.choosing import require_known
from skywave.catalog.views.one_run import OneRun
from skywave.transforms.engine.quoting import literal

Section = dict[str, Any]

_NAMES = """
select distinct area, case when area is null then circuit end as circuit
from (from circuits union all by name from lfmf_circuits)
where role = 'wanted'
"""
# What keeps a table to the chosen circuits and areas. The sections reach all else through these.
_CHOSEN = {
    "circuits": "role != 'wanted' or circuit in {circuits} or area in {areas}",
    "lfmf_circuits": "role != 'wanted' or circuit in {circuits} or area in {areas}",
    "lfmf_separations": "area in {areas}",
    "services": "service_kind = 'requirement' or service in {circuits} or service in {areas}",
}


@dataclass
class Allowance:
    """Scales every limit by `share`, and keeps what the reader must be told is missing."""

    share: float
    left_out: list[str] = field(default_factory=list)

    def of(self, limit: int) -> int:
        return max(1, int(limit * self.share))

    def first(self, rows: pd.DataFrame, limit: int, things: str, view: str) -> pd.DataFrame:
        if len(rows) > (kept := self.of(limit)):
            self.left_out.append(
                f"Of {len(rows):,} {things}, the first {kept:,} are shown. `{view}` has them all."
            )
        return rows.head(kept)


@dataclass(frozen=True)
class Source(OneRun):
    """Once any circuit or area is chosen, queries see no others."""

    circuits: Sequence[str] = ()
    areas: Sequence[str] = ()

    def keeping(self, circuits: Sequence[str], areas: Sequence[str]) -> Self:
        if circuits or areas:
            names = self.rows(_NAMES)
            require_known("circuit", circuits, sorted(names["circuit"].dropna()))
            require_known("area", areas, sorted(names["area"].dropna()))
        return replace(self, circuits=circuits, areas=areas)

    def _query(self, name: str) -> str:
        if name not in _CHOSEN or not (self.circuits or self.areas):
            return super()._query(name)
        circuits, areas = (
            f"({', '.join(map(literal, names)) or 'null'})" for names in (self.circuits, self.areas)
        )
        condition = _CHOSEN[name].format(circuits=circuits, areas=areas)
        return f"from ({super()._query(name)}) where {condition}"
