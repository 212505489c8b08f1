"""An explanation for the terminal, told from the result down to the study."""

from collections.abc import Iterator, Sequence
from typing import Any

from skywave.catalog.database.meta import equation_of, made_from
from skywave.catalog.explain.explanation import Explanation
from skywave.catalog.explain.titles import phrases, readable
from skywave.catalog.rows.behind import MOST_ROWS
from skywave.catalog.rows.stored import Row
from skywave.schemas import methods
from skywave.schemas.declarations import Table, View
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.tables import TABLES
from skywave.text.chapters import Chapter, chapters, title_of
from skywave.text.extracts import ROWS_SHOWN, at_the_hour, strongest
from skywave.text.layout import NULL, WIDTH, aligned, heading, paragraph, short_unit, shown

_SUFFIXES = ("_deg", "_km", "_mhz", "_khz", "_db", "_dbw", "_dbi", "_dbuv_m", "_pct", "_ms", "_h")
_HEADINGS = {"hour_utc": "UTC", "frequency_mhz": "MHz", "frequency_khz": "kHz", "r12": "R12"}
_ALWAYS_TOLD = ("mode", "point")
_UNSAID = ("hops", "ordinal")  # Where they tell no rows apart.
_LONGEST_TEXT = 160
_LONGEST_VALUE = 9  # A longer text follows its meaning, where it can fold.
_LONGEST_CITATION = 30  # A longer equation is written out, and folds like prose.
_WIDTHS = (9, 8, 8)  # Of the symbol, value and unit in a list


def explanation_text(found: Explanation, every_row: bool = False) -> str:
    lines = opening_lines(found)
    settings, summed_up = [], False
    for chapter in (*_own_values(found), *chapters(found)):
        tables = set(chapter.columns.values())
        if len(chapter.rows) == 1 and chapter.about and not any(map(_is_computed, tables)):
            settings += _value_rows(chapter)
            continue
        part, why = chapter, ""
        if len(chapter.rows) > ROWS_SHOWN and not every_row:
            part, why = at_the_hour(chapter, found.label) or strongest(chapter) or (chapter, "")
        notes = [chapter.about, _subject(part, found.label), why]
        many = len(part.rows) > ROWS_SHOWN and not every_row
        if many:
            notes.append(f"The range of {len(part.rows):,} rows.")
        summed_up |= many or part is not chapter
        names = ", ".join(dict.fromkeys(table.name for table in part.columns.values()))
        lines += ["", *heading(chapter.title, names)]
        lines += paragraph(" ".join(filter(None, notes)), "  ")
        lines += _list(_value_rows(part)) if many or len(part.rows) == 1 else _matrix(part)
    if settings:
        lines += ["", *heading("From the study", ""), *_list(settings)]
    return "\n".join((*lines, *_footer(found, summed_up)))


def opening_lines(found: Explanation) -> list[str]:
    """Which row it is of, the row in a few sentences, and any cautions."""
    lines = paragraph(", ".join(phrases(found.label)) or found.start.name, hanging="  ")
    method = f", by {methods.declared(' and '.join(found.methods))}" if found.methods else ""
    lines += paragraph(
        f"A row of {found.start.name} in study {found.study}{method}. Run {found.run_id}"
    )
    if found.recomputed:
        lines += paragraph(
            "The run stored only its results. The working below was recomputed just now, and "
            "gives the stored signal and S/N."
        )
    lines += ["", *paragraph(found.summary)]
    for caution in filter(None, (found.row.get("cautions") or "").split("; ")):
        lines += paragraph(f"Caution: {caution}.", hanging="  ")
    return lines


def _is_computed(declared: Table | View) -> bool:
    return isinstance(declared, View) or bool(declared.derived)


def _own_values(found: Explanation) -> Iterator[Chapter]:
    """What a wide view works out itself."""
    view = found.start
    if isinstance(view, View):
        stored = {name for table in made_from(view) for name in TABLES[table].columns}
        told = {*stored, *view.key, "cautions"}  # The cautions stand under the title.
        own = [name for name in view.columns if name not in told]
        if columns := dict.fromkeys((name for name in own if not name.endswith("_id")), view):
            yield Chapter(title_of(view), view.about, dict(columns), [found.label], [found.row])


def _subject(chapter: Chapter, start: Row) -> str:
    """What all the chapter's rows are about, where the title does not say it."""
    first, *others = map(readable, chapter.labels)
    said = readable(start)
    shared = {
        name: value
        for name, value in first.items()
        if name not in (*chapter.columns, *_UNSAID)
        and said.get(name) != value
        and all(label.get(name) == value for label in others)
        and not (others and name in _ALWAYS_TOLD)
    }
    return f"For {', '.join(phrases(shared))}." if any(phrases(shared)) else ""


def _value(value: Any, name: str, declared: Table | View) -> str:
    """A setting is shown as it was given."""
    given = isinstance(declared, Table) and name not in declared.derived
    text = shown(value) if given else shown(value, name)
    return text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT]}…"


def _unit(name: str) -> str:
    return short_unit(GLOSSARY[name].unit)


def _value_rows(chapter: Chapter) -> list[list[str]]:
    """Each column's symbol, value or range, unit, meaning, and equation or table."""
    lines = []
    for name, declared in chapter.columns.items():
        column = GLOSSARY[name]
        values = sorted({row[name] for row in chapter.rows if row.get(name) is not None})
        if not values and not _is_computed(declared):
            continue
        if column.kind in ("text", "bool"):
            text = ", ".join(_value(value, name, declared) for value in values[:4])
            text += ", …" if len(values) > 4 else ""
        else:
            ends = [_value(value, name, declared) for value in (*values[:1], *values[-1:])]
            text = " to ".join(dict.fromkeys(ends))
        meaning = column.meaning
        if column.kind == "text" and len(text) > _LONGEST_VALUE:
            text, meaning = "", f"{meaning}: {text}"
        source = equation_of(declared, name) or declared.name
        lines.append([column.symbol, text if values else NULL, _unit(name), meaning, source])
    return lines


def _list(rows: Sequence[Sequence[str]]) -> list[str]:
    if any(len(row[-1]) > _LONGEST_CITATION for row in rows):
        return aligned(rows, "<><~~", least=(*_WIDTHS, 0, 0))
    # The meaning takes all the room that is left, so that citations end at the margin.
    return aligned(rows, "<><~>", least=(*_WIDTHS, WIDTH, 0)) if rows else []


def _short_name(name: str) -> str:
    stem = next((name.removesuffix(end) for end in _SUFFIXES if name.endswith(end)), name)
    return stem.replace("_", " ")


def _headings(names: Sequence[str]) -> list[str]:
    """Symbols, unless a column has none or shares its own."""
    symbols = [GLOSSARY[name].symbol for name in names]
    return [
        symbol if symbol and symbols.count(symbol) == 1 else _short_name(name)
        for name, symbol in zip(names, symbols, strict=True)
    ]


def _telling(labels: Sequence[Row]) -> list[str]:
    """The fewest of the labels' columns that tell the rows apart, and the mode or point."""
    names: list[str] = []
    kinds = 1
    for name in dict.fromkeys(name for label in labels for name in label):
        more = len({tuple(label.get(one) for one in (*names, name)) for label in labels})
        if more > kinds or name in _ALWAYS_TOLD:
            names, kinds = [*names, name], more
    return names


def _matrix(chapter: Chapter) -> list[str]:
    """A line for each row, and below it a key to the columns."""
    labels, names = list(map(readable, chapter.labels)), list(chapter.columns)
    telling = [name for name in _telling(labels) if name not in names]
    headings, units = _headings(names), list(map(_unit, names))
    lines = [[*(_HEADINGS.get(name, name.replace("_", " ")) for name in telling), *headings]]
    if any(units):
        lines.append([*("" for _ in telling), *units])
    for label, row in zip(labels, chapter.rows, strict=True):
        values = (_value(row.get(name), name, chapter.columns[name]) for name in names)
        lines.append([*(shown(label.get(name)) for name in telling), *values])
    sides = "".join("<" if isinstance(labels[0].get(name), str) else ">" for name in telling)
    sides += "".join("<" if GLOSSARY[name].kind == "text" else ">" for name in names)

    several = len(set(chapter.columns.values())) > 1
    key = [
        [
            title,
            GLOSSARY[name].meaning,
            table.name if several else "",
            equation_of(table, name) or "",
        ]
        for title, (name, table) in zip(headings, chapter.columns.items(), strict=True)
    ]
    return [*aligned(lines, sides, repeated=len(telling)), "", *aligned(key, "<~<~", "    ")]


def _footer(found: Explanation, summed_up: bool) -> Iterator[str]:
    if found.references:
        yield ""
        yield from heading("Reference tables read", "")
        cited = (
            f"{name} ({TABLES[name].citation})".replace(" ", "\xa0") for name in found.references
        )
        yield from (line.replace("\xa0", " ") for line in paragraph(", ".join(cited), "  "))
    yield ""
    for name in found.cut_short:
        yield from paragraph(
            f"{name} has more than {MOST_ROWS:,} rows behind this one. Only the first were read, "
            f"and none was followed further: start from one with --table {name}."
        )
    if summed_up:
        yield from paragraph("--all shows every row. --table and --where start from any of them.")
    yield from paragraph("--formula COLUMN shows a value's formula, with its numbers put in.")
