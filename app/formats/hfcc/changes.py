"""Makes a study's changes in the lines of its schedule, and reads those lines again."""

from collections.abc import Mapping, Sequence

from skywave.formats.hfcc.files import edited, extended, parts_of
from skywave.formats.hfcc.layout import NEEDED, CellError, with_cells
from skywave.formats.hfcc.requirements import RowReader
from skywave.schemas.study.base import PlacedError
from skywave.schemas.study.changes import Change
from skywave.schemas.study.requirements import Requirement
from skywave.schemas.study.schedule import ScheduleFile
from skywave.schemas.study.transmissions import transmissions


class Edition:
    """A schedule as it stands after some changes. `published` has the rows that they replaced."""

    def __init__(self, file: ScheduleFile, rows: Sequence[Requirement], read: RowReader) -> None:
        self.file, self.rows, self._read = file, {one.number: one for one in rows}, read
        self._as_published = dict(self.rows)

    @property
    def published(self) -> tuple[Requirement, ...]:
        return tuple(one for n, one in self._as_published.items() if self.rows.get(n) != one)

    def make(self, change: Change) -> None:
        try:
            if change.drop:
                self.file = edited(self.file, {self._row(change.drop, "drop").line: None})
                del self.rows[change.drop]
            elif change.add:
                self._add(change.add, change)
            elif change.requirement:
                self._alter(self._row(change.requirement, "requirement"), change)
        except CellError as error:
            raise PlacedError(str(error), error.field) from None

    def _row(self, number: int, key: str) -> Requirement:
        if number not in self.rows:
            raise PlacedError(f"The schedule has no requirement {number}. Check the number.", key)
        return self.rows[number]

    def _alter(self, row: Requirement, change: Change) -> None:
        cells: dict[Requirement, Mapping[str, str]] = {}
        if change.channel_khz is not None and not (change.alone or row.fault):
            alike = (one for one in self.rows.values() if one.site == row.site)
            [whole] = [rows for rows in transmissions(alike) if row in rows]
            cells = {one: {"channel_khz": change.channel_khz} for one in whole}
        cells[row] = change.cells
        self.file = edited(self.file, {one.line: its for one, its in cells.items()})
        for one in cells:
            self._take(one.number, one.line)

    def _add(self, number: int, change: Change) -> None:
        if number in self.rows or number in self._as_published:
            raise PlacedError(f"The schedule has a requirement {number}. Use a free number.", "add")
        if change.like:
            model = parts_of(self.file.lines[self._row(change.like, "like").line - 1])[1]
        elif missing := [name for name in NEEDED if name not in change.cells]:
            raise PlacedError(f"Give {', '.join(missing)}, or name a row that it is `like`.")
        else:
            model = with_cells("", {"modulation": "dsb"})
        row = with_cells(model, change.cells | {"requirement": str(number)})
        self.file = extended(self.file, row)
        self._take(number, len(self.file.lines))

    def _take(self, number: int, line: int) -> None:
        row = self._read(line, parts_of(self.file.lines[line - 1])[1])
        if row.fault:
            raise PlacedError(f"Requirement {number} could not be used like this. {row.fault}")
        self.rows[number] = row._replace(number=number)
