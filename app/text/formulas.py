"""Formulas for the terminal: each in symbols, then with its numbers, then the terms within it."""

from collections.abc import Iterator, Sequence

from skywave.catalog.explain.explanation import Explanation, subject_of
from skywave.catalog.explain.titles import apart_from
from skywave.catalog.explain.workings import workings
from skywave.catalog.formulas.notation import number_text
from skywave.catalog.formulas.working import Working
from skywave.catalog.rows.stored import Row
from skywave.text.explanation import opening_lines
from skywave.text.extracts import ROWS_SHOWN
from skywave.text.layout import aligned, heading, paragraph, short_unit

_DEEPEST_INDENT = 6
_LONGEST_BESIDE = 16  # A longer name has a line of its own, above its formula.


def formulas_text(found: Explanation, columns: Sequence[str], every_row: bool = False) -> str:
    lines = opening_lines(found)
    for column in columns:
        some = workings(subject_of(found), column, None if every_row else ROWS_SHOWN + 2)
        lines += _column_lines(some, found.label, every_row)
    more = "--formula takes any of the columns that are named in brackets."
    if not every_row:
        more += " --all works through every mode, point and row, and not just the first."
    return "\n".join([*lines, "", *paragraph(more)])


def _column_lines(some: Sequence[Working], start: Row, every_row: bool) -> Iterator[str]:
    """Of one column. Unless `every_row`, only the first row is worked through."""
    in_full, others = (some, []) if every_row else (some[:1], some[1:])
    for working in in_full:
        which = apart_from(working.label, start)
        yield ""
        yield from heading(working.meaning, f"{working.table}.{working.name}")
        yield from paragraph(f"For {which}.", "  ") if which else ()
        stored: list[Working] = []
        yield from _lines(working, (start, working.label), 0, set(), stored, every_row)
        if key := list(_key(stored)):
            yield ""
            yield from aligned(key, "<><~", "    ")
    if others:
        rows = [
            [apart_from(one.label, start), _result(one), f"= {one.numbers}" if one.numbers else ""]
            for one in others[:ROWS_SHOWN]
        ]
        yield ""
        yield "  The other rows:"
        yield from aligned(rows, "~>~", "    ")
        yield from ["    …"] * (len(others) > ROWS_SHOWN)
        for one in others:
            if one.note and one.kind == "result":
                yield from paragraph(f"For {apart_from(one.label, start)}: {one.note}", "  ")


def _result(working: Working) -> str:
    unit = short_unit(working.unit) if working.value is not None else ""
    return f"{number_text(working.value)}{'' if unit.startswith('°') else ' '}{unit}".rstrip()


def _lines(
    working: Working,
    said: tuple[Row, ...],
    depth: int,
    told: set[tuple[object, ...]],
    stored: list[Working],
    every_row: bool,
) -> Iterator[str]:
    """`told` has the terms that are already shown. Those with no formula are added to `stored`."""
    indent = "  " * (1 + min(depth, _DEEPEST_INDENT))
    which = apart_from(working.label, *said)
    cited = "" if (working.equation,) in told else working.equation
    about = [working.meaning if depth else "", which and f"For {which}", cited]
    told.add((working.equation,))
    steps = dict.fromkeys(filter(None, (working.formula, working.numbers)))
    steps.pop(number_text(working.value), None)
    yield ""
    name = f"{working.symbol} "
    if len(name) > _LONGEST_BESIDE:
        yield from paragraph(working.symbol, indent, "    ")
        name = "    "
    for step in (*steps, _result(working)):
        first, *rest = paragraph(f"= {step}", indent + " " * len(name), "  ")
        yield from (indent + name + first.lstrip(), *rest)
        name = " " * len(name)
    remarks = [f"Since {' and '.join(working.because)}"] if working.because else []
    for remark in (*remarks, ". ".join(filter(None, about)), working.note):
        yield from paragraph(f"{remark.removesuffix('.')}.", f"{indent}  ") if remark else ()
    for term in _inner(working, stored):
        # Without `every_row`, a term that is repeated at each point or mode is shown at the first.
        key = (term.symbol, term.formula, *((term.numbers, repr(term.label)) if every_row else ()))
        if key not in told:
            told.add(key)
            yield from _lines(term, (*said, working.label), depth + 1, told, stored, every_row)


def _inner(working: Working, stored: list[Working]) -> Iterator[Working]:
    for term in working.terms:
        if term.formula:
            yield term
        else:
            stored.append(term)
            yield from _inner(term, stored)


def _key(stored: Sequence[Working]) -> Iterator[list[str]]:
    """Each stored value, or the range of its values, and the name by which to ask for it."""
    alike: dict[tuple[str, str], list[Working]] = {}
    for term in (one for one in stored if not isinstance(one.value, str | list)):
        alike.setdefault((term.symbol, f"{term.table}.{term.name}"), []).append(term)
    for (symbol, place), terms in alike.items():
        values = [term.value for term in terms if term.value is not None] or [None]
        ends = dict.fromkeys(map(number_text, (min(values), max(values))))
        yield [
            symbol,
            " to ".join(ends),
            short_unit(terms[0].unit),
            f"{terms[0].meaning} ({place})",
        ]
