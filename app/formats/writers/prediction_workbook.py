"""One prediction as a workbook of live formulas: a front sheet, and a sheet for each table."""

import math
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

import xlsxwriter  # type: ignore[import-untyped]
from xlsxwriter.exceptions import FileCreateError  # type: ignore[import-untyped]

from skywave.catalog.explain.chain import Chain, chain_of
from skywave.catalog.explain.explanation import Explanation, subject_of
from skywave.catalog.explain.titles import apart_from, phrases
from skywave.catalog.formulas.notation import in_symbols
from skywave.catalog.formulas.terms import Term, terms_in
from skywave.catalog.formulas.working import Symbols
from skywave.formats.writers import new_output
from skywave.formats.writers.cell_formulas import can_write, cell_formula
from skywave.formats.writers.workbook import sheet_titles, write_text
from skywave.schemas.errors import InputError

_FRONT, _GIVEN = "Prediction", "Given"
_HEADINGS = ("Quantity", "Symbol", "Value", "Unit", "Equation", "Formula", "In the run")
_WIDTHS = (44, 22, 12, 10, 22, 58, 12)
_VALUE, _STORED = 2, 6
_FIRST_ROW = 3
_LINE_HEIGHT = 14
_PROSE: dict[str, Any] = {"text_wrap": True, "align": "left"}

_HOW = (
    "Change a yellow cell, and the results follow. The sheet Given has the other numbers that the "
    "formulas start from: the ionosphere, the magnetic field, the noise maps, the antenna gains "
    "and the Recommendations' tables. Each other sheet works out the table of its name."
)
_ABOUT_GIVEN = (
    "The numbers that the formulas start from. The gains, the modes that count, the points and the "
    "rows of the tables were chosen for these very numbers, and are not chosen again here."
)
_CHANGED = "A number on the sheet Given was changed. Only a new run chooses the modes for it."


def write_prediction_workbook(found: Explanation, target: Path) -> int:
    """Gives the number of formulas."""
    if target.suffix.lower() != ".xlsx":
        raise InputError(f"{target}: a workbook's name must end in .xlsx.")
    with new_output(target) as file:
        chain = chain_of(subject_of(found), can_write)
        book = xlsxwriter.Workbook(file, {"in_memory": True})
        _Book(book, found, chain).fill()
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None  # The OSError that it wraps.
    return sum(node is not None for node in chain.formulas.values())


class _Book:
    def __init__(self, book: Any, found: Explanation, chain: Chain) -> None:
        self._book, self._found, self._chain = book, found, chain
        self._formats: dict[str, Any] = {}
        self._first_users = {
            used: term
            for term, node in reversed(chain.formulas.items())
            for used in (terms_in(node) if node else term.entered_with)
        }
        self._places: dict[Term, tuple[str, int]] = {}

    def fill(self) -> None:
        chain, graph = self._chain, self._found.graph
        results = {term.table for term, node in chain.formulas.items() if node}
        tables = [name for name in reversed(graph.steps) if name in results]
        given = [t for t, node in chain.formulas.items() if not node]
        given = sorted(
            (t for t in given if t not in chain.settings.values()), key=self._source_order
        )
        blocks = {_GIVEN: _blocks(given, lambda term: f"From {term.table}")}
        notes = {_GIVEN: _ABOUT_GIVEN}
        for title, name in zip(sheet_titles(tables), tables, strict=True):
            own = (term for term, node in chain.formulas.items() if node and term.table == name)
            blocks[title], step = _blocks(own, self._of_row), graph.steps[name]
            notes[title] = f"{step.table.about} ({step.table.citation}.) Made from {step.source}."

        front = self._book.add_worksheet(_FRONT)
        first = _FIRST_ROW + 3
        self._places = {t: (_FRONT, first + n) for n, t in enumerate(chain.settings.values(), 1)}
        for title, its in blocks.items():
            lines = (line for heading, terms in its.items() for line in (heading, *terms))
            rows = enumerate(lines, _FIRST_ROW)
            self._places |= {term: (title, row) for row, term in rows if isinstance(term, Term)}
        self._front(front, first, _FIRST_ROW + len(given) + len(blocks[_GIVEN]))
        for title, its in blocks.items():
            self._working(self._book.add_worksheet(title), notes[title], its)

    def _source_order(self, term: Term) -> tuple[int, str]:
        table = self._found.graph.tables.get(term.table)
        return (table is None) + 2 * bool(table and table.scope == "reference"), term.table

    def _which(self, term: Term) -> str:
        return apart_from(term.label, self._found.label)

    def _of_row(self, term: Term) -> str:
        return f"For {self._which(term) or 'this prediction'}"

    def _front(self, sheet: Any, row: int, last_given: int) -> None:
        found, chain = self._found, self._chain
        made = f"Study {found.study}, by {' and '.join(found.methods)}. Run {found.run_id}."
        self._open(sheet, ", ".join(phrases(found.label)), f"{made} As it was run: {found.summary}")
        self._paragraph(sheet, _FIRST_ROW - 1, _HOW)
        cells = (
            f"{_GIVEN}!C{_FIRST_ROW + 1}:C{last_given}<>{_GIVEN}!G{_FIRST_ROW + 1}:G{last_given}"
        )
        warning = f'=IF(SUMPRODUCT(--({cells}))>0,"{_CHANGED}","")'
        sheet.write_formula(_FIRST_ROW, 0, warning, self._format(bold=True, color="#b00020"), "")
        self._headings(sheet, row - 1, "Name")
        for heading, named in (("Settings", chain.settings), ("Results", chain.results)):
            self._band(sheet, row, heading)
            for name, term in named.items():
                row += 1
                is_setting = named is chain.settings
                formula = None if is_setting else f"={self._address(term, _FRONT)}"
                which = self._which(term) if name.startswith("interfering") else ""
                self._line(sheet, row, term, formula, name, which, is_setting)
                self._book.define_name(name, f"={_FRONT}!$C${row + 1}")
            row += 1

    def _working(self, sheet: Any, note: str, blocks: dict[str, list[Term]]) -> None:
        self._open(sheet, sheet.name, note)
        self._headings(sheet, _FIRST_ROW - 1, "Column" if sheet.name == _GIVEN else "Formula")
        sheet.freeze_panes(_FIRST_ROW, 0)
        sheet.repeat_rows(_FIRST_ROW - 1)
        for heading, terms in blocks.items():
            self._band(sheet, self._places[terms[0]][1] - 1, heading)
            for term in terms:
                formula, said, which = None, term.name, self._which(term)
                if node := self._chain.formulas[term]:
                    formula = cell_formula(term, node, lambda one: self._address(one, sheet.name))
                    said, which = in_symbols(node, Symbols()), ""
                self._line(sheet, self._places[term][1], term, formula, said, which)

    def _address(self, term: Term, seen_from: str) -> str:
        title, row = self._places[term]
        prefix = f"{title}!" if title.isidentifier() else f"'{title}'!"
        return f"{prefix * (title != seen_from)}C{row + 1}"

    def _line(
        self,
        sheet: Any,
        row: int,
        term: Term,
        formula: str | None,
        said: str,
        which: str = "",
        is_setting: bool = False,
    ) -> None:
        user = self._first_users.get(term, term)
        meaning = term.meaning or f"A step towards {user.symbol or user.name}"
        meaning += f" ({which})" * bool(which)
        table = self._found.graph.tables.get(term.table)
        equation = term.equation or (table.citation if table and formula else "")
        texts = (meaning, term.symbol or term.name, "", term.unit, equation, said, "")
        for column, text in enumerate(texts):
            write_text(sheet, row, column, text, self._format(**_PROSE, indent=int(column == 3)))
        _fit(sheet, row, texts, _WIDTHS)
        value = "" if term.value is None or term.value != term.value else term.value
        look: dict[str, Any] = {
            "num_format": _number_format(term) if formula else "General",
            "align": "right",
        }
        if formula:
            sheet.write_formula(row, _VALUE, formula, self._format(**look, shrink=True), value)
        else:
            filled: dict[str, Any] = {"bg_color": "#fff2b3", "border": 1} if is_setting else {}
            _write_value(sheet, row, _VALUE, value, self._format(**look, **filled, color="#1a4fb4"))
        if term.kind == "result" or not formula:
            _write_value(
                sheet, row, _STORED, value, self._format(**look, color="#666666", shrink=True)
            )

    def _open(self, sheet: Any, title: str, note: str) -> None:
        for column, width in enumerate(_WIDTHS):
            sheet.set_column(column, column, width)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P")
        write_text(sheet, 0, 0, title, self._format(bold=True, font_size=14))
        sheet.set_row(0, 22)
        self._paragraph(sheet, 1, note)

    def _paragraph(self, sheet: Any, row: int, text: str) -> None:
        style = self._format(text_wrap=True)
        sheet.merge_range(row, 0, row, len(_WIDTHS) - 1, "", style)
        write_text(sheet, row, 0, text, style)
        _fit(sheet, row, [text], [sum(_WIDTHS)], spare=8)

    def _headings(self, sheet: Any, row: int, sixth: str) -> None:
        for column, text in enumerate(_HEADINGS):
            side = "right" if column in (_VALUE, _STORED) else "left"
            style = self._format(bold=True, bottom=1, align=side, indent=int(column == 3))
            write_text(sheet, row, column, sixth if text == "Formula" else text, style)

    def _band(self, sheet: Any, row: int, text: str) -> None:
        style = self._format(bold=True, bg_color="#e8edf2")
        for column in range(1, len(_WIDTHS)):
            sheet.write_blank(row, column, None, style)
        write_text(sheet, row, 0, text, style)

    def _format(self, color: str = "#000000", indent: int = 0, **look: Any) -> Any:
        look = {
            "valign": "top",
            "font_size": 10,
            "font_color": color,
            "indent": indent,
            **look,
        }
        if repr(look) not in self._formats:
            self._formats[repr(look)] = self._book.add_format(look)
        return self._formats[repr(look)]


def _blocks(terms: Iterable[Term], heading: Callable[[Term], str]) -> dict[str, list[Term]]:
    blocks: dict[str, list[Term]] = {}
    for term in terms:
        blocks.setdefault(heading(term), []).append(term)
    return blocks


def _fit(sheet: Any, row: int, texts: Sequence[str], widths: Sequence[int], spare: int = 0) -> None:
    """Not every program makes a row as high as its folded text."""
    lines = (
        math.ceil(len(text) / (1.05 * width)) for text, width in zip(texts, widths, strict=True)
    )
    sheet.set_row(row, _LINE_HEIGHT * max(1, *lines) + spare)


def _number_format(term: Term) -> str:
    if not isinstance(term.value, int | float) or (term.value % 1 == 0 and not term.unit):
        return "General"
    if 0 < abs(term.value) < 1e-3 and not term.unit.startswith(("dB", "%")):
        return "0.000E+00"
    return "0.00" if term.unit.startswith(("dB", "%", "km", "degrees")) else "0.0000"


def _write_value(sheet: Any, row: int, column: int, value: Any, style: Any) -> None:
    if isinstance(value, bool):
        sheet.write_boolean(row, column, value, style)
    elif isinstance(value, int | float):
        sheet.write_number(row, column, value, style)
    else:
        write_text(sheet, row, column, str(value), style)
