"""The difference between two runs, in words."""

import textwrap
from collections import defaultdict
from collections.abc import Iterator, Sequence

from skywave.catalog.diff.findings import ChangedRow, Comparison, Difference, Setting
from skywave.catalog.rows.stored import Row
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.methods import declared
from skywave.schemas.tables import TABLES
from skywave.text.layout import NULL, aligned, counted, listing, paragraph, shown
from skywave.transforms.engine.graph import graph

_SETTINGS_SHOWN = 25
_LONGEST_SETTING = 120
_WHOLE_ROWS_SHOWN = 3


def difference_text(found: Difference) -> str:
    runs = [
        [side, run["run_id"], run["study"], declared(run["method"]), ", ".join(run["months"])]
        for side, run in (("Before", found.before), ("After", found.after))
    ]
    sections = [aligned(runs, "<<~<~", ""), _settings(found.settings), list(_parting(found))]
    sections += [list(_view(view, found.limit)) for view in found.views if view.differs]
    if same := [view.name for view in found.views if not view.differs]:
        sections.append(paragraph(f"No change in {', '.join(same)}."))
    if found.too_long:
        names = ", ".join(found.too_long)
        sections.append(paragraph(f"Too long to compare unless named with --view: {names}."))
    return "\n\n".join("\n".join(map(_fitted, lines)) for lines in sections if lines)


def _fitted(text: str) -> str:
    return "\n".join("\n".join(paragraph(line, hanging="    ")) for line in text.split("\n"))


def _settings(settings: Sequence[Setting]) -> list[str]:
    if not settings:
        return ["The settings are the same."]
    settings = list(_whole_rows_counted(settings))
    rows = [[one.name, *_sides(one)] for one in settings[:_SETTINGS_SHOWN]]
    lines = ["Settings that differ", *aligned([["setting", "before", "after"], *rows], "~~~")]
    if len(settings) > len(rows):
        lines.append(f"  … and {len(settings) - len(rows):,} more. --format json gives them all.")
    return lines


def _whole_rows_counted(settings: Sequence[Setting]) -> Iterator[Setting]:
    """A month's new measurements, or an issue's new and withdrawn rows, would bury all else."""

    def whole_row(setting: Setting) -> tuple[str, bool] | None:
        """Its list, and whether it is new or gone."""
        sides = [side for side in (setting.before, setting.after) if side is not None]
        is_row = setting.name.endswith(" (new)") or (len(sides) == 1 and sides[0].startswith("{"))
        return (setting.name.rpartition(".")[0], setting.before is None) if is_row else None

    lists = defaultdict(list)
    for setting in settings:
        lists[whole_row(setting)].append(setting)
    for setting in settings:
        rows = lists[kind := whole_row(setting)]
        if not kind or not kind[0] or len(rows) <= _WHOLE_ROWS_SHOWN:
            yield setting
        elif setting is rows[0]:
            name, is_new = kind
            told = f"{len(rows):,} {'new rows' if is_new else 'rows, now gone'}"
            if not setting.name.endswith(" (new)"):  # Those have only their places for labels.
                told += ": " + ", ".join(row.name.removeprefix(f"{name}.") for row in rows)
            yield Setting(name, *((None, told) if is_new else (told, None)))


def _sides(setting: Setting) -> list[str]:
    """Only what is wholly new or gone is shortened, so that no change is hidden."""
    if setting.before is not None and setting.after is not None:
        return [setting.before, setting.after]
    return [
        NULL if value is None else textwrap.shorten(value, _LONGEST_SETTING, placeholder=" …")
        for value in (setting.before, setting.after)
    ]


def _parting(found: Difference) -> Iterator[str]:
    if found.identical:
        yield "Every table is the same, byte for byte."
        return
    if found.across:
        names = " and ".join(
            GLOSSARY[name].symbol or name for name in found.across if name != "year"
        )
        yield f"Rows are matched across the change of {names}."
    if found.only_view:
        if not found.views:
            yield f"Both runs make {found.only_view} from the same tables, or neither has it."
        return
    if found.first_table is None:
        yield "No step's results differ, beyond rounding."
    else:
        table = TABLES[found.first_table]
        yield f"The first table whose results differ is {table.name} ({table.citation})."
    # A circuit that only one run has is new or gone in every table, which says nothing more.
    worth = [
        table
        for table in found.tables
        if table.changed or table.name in (found.first_table, "circuits")
    ]
    rows = [
        [
            table.name,
            "step" if table.name in graph().steps else "input",
            *(f"{count:,}" for count in (table.changed, table.new, table.gone)),
            ", ".join(movement.column for movement in table.movements),
        ]
        for table in worth
    ]
    if rows:
        yield from aligned([["table", "", "changed", "new", "gone", "in"], *rows], "<<>>>~")


def _view(view: Comparison, limit: int) -> Iterator[str]:
    yield (
        f"{view.name}: {view.changed:,} of {counted(view.matched, 'row')} changed, "
        f"{view.new:,} new, {view.gone:,} gone"
    )
    rows = [
        [one.column, f"{one.rows:,}", _signed(one.mean), _signed(one.largest), one.unit]
        for one in view.movements
    ]
    if rows:
        yield from aligned([["column", "rows", "mean change", "largest", ""], *rows], "<>>><")
    for title, names in (("New", view.new_circuits), ("Gone", view.gone_circuits)):
        if names:
            more = ", …" if len(names) == limit else ""
            yield from paragraph(f"{title} circuits: {', '.join(names)}{more}", "  ", "  ")
    if view.circuits:
        yield f"\n  Circuits whose {view.headline} moved most"
        yield from _moved(view.circuits, view.headline)
    if view.changed_rows:
        yield f"\n  {_heading('Changed', len(view.changed_rows), view.changed)}"
        yield from _moved(view.changed_rows, view.headline)
    for title, listed, total in (
        ("New", view.new_rows, view.new),
        ("Gone", view.gone_rows, view.gone),
    ):
        if listed:
            yield f"\n  {_heading(title, len(listed), total)}"
            yield from listing([_brief(row, view) for row in listed], "    ")


def _heading(title: str, listed: int, total: int) -> str:
    return title if listed == total else f"{title}: {listed:,} of {total:,} (--limit lists more)"


def _signed(change: float | None) -> str:
    if change is None:
        return NULL
    return f"{change:+,.2f}" if abs(change) >= 0.1 else f"{change:+.2g}"


def _brief(row: Row, view: Comparison) -> Row:
    """Its key and its last number, which in a view is the furthest result."""
    numbers = [name for name, value in row.items() if isinstance(value, float)]
    last = {name: shown(row[name], name) for name in numbers[-1:] if name not in view.key}
    return {name: row[name] for name in view.key} | last


def _moved(rows: Sequence[ChangedRow], headline: str | None) -> list[str]:
    def change(row: ChangedRow) -> str:
        name = headline if headline in row.before else list(row.before)[-1]
        ends = (row.before[name], row.after[name])
        rounded = [shown(value, name) for value in ends]
        values = " → ".join(rounded if rounded[0] != rounded[1] else map(shown, ends))
        return values if name == headline else f"{name}: {values}"

    return listing([row.key | {headline or "change": change(row)} for row in rows], "    ")
