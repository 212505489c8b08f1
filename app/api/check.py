"""Checking a study without running it."""

import os
from dataclasses import dataclass
from html import escape

from skywave.flows.planning import plan
from skywave.flows.planning.size import bytes_text, require_room, size_of
from skywave.formats.code_pages import reading_in
from skywave.formats.studies import Source, load_study
from skywave.schemas.emissions import EMISSIONS
from skywave.text.preview import preview
from skywave.warehouse.store import Warehouse


@dataclass(frozen=True)
class Checked:
    """A valid study. `lines` tell how it was read, as `skywave check` prints them."""

    study: str
    months: tuple[str, ...]
    predictions: int
    disk_bytes: int
    lines: tuple[str, ...]

    def __str__(self) -> str:
        return "\n".join(self.lines)

    def _repr_html_(self) -> str:
        return f"<pre>{escape(str(self))}</pre>"


def check(
    study: Source,
    *,
    method: str | None = None,
    month: str | None = None,
    encoding: str | None = None,
    warehouse: str | os.PathLike[str] | None = None,
) -> Checked:
    """Find a study's faults and tell its size without running it, as `skywave check` does."""
    with reading_in(encoding):
        read = load_study(study, method, month).study
    planned = plan(read)
    size, months = size_of(planned), tuple(map(str, planned.months))
    require_room(planned, Warehouse.at(warehouse).root)
    lines = [f"{read.name} is valid.", f"Months: {', '.join(months)}"]
    for number in read.sunspots.numbers if read.sunspots else ():
        kind = "forecast" if number.forecast else "observed"
        lines.append(f"R12 of {number.month}: {number.r12:g}, {kind}, from {number.source}")
    for name in sorted({name for setup in read.setups for _, name in setup.emissions}):
        lines.append(f"Emission {name}: {EMISSIONS[name].about}")
    lines.append(f"Predictions: {size.predictions:,}")
    if size.scanned:
        lines.append(
            f"Further predictions, to find the lowest usable frequency (LUF): {size.scanned:,}"
        )
    lines += [f"Disk: about {bytes_text(size.bytes)}", *preview(read)]
    return Checked(read.name, months, size.predictions, size.bytes, tuple(lines))
