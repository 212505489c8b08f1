"""Writes the manual's generated pages from the declarations. `make docs` runs it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from skywave.catalog.database.meta import equation_of, made_from, tables_in_order
from skywave.schemas.declarations import Table, View
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.tables import VIEWS
from skywave.transforms.engine.definition import table_varied_by
from skywave.transforms.engine.graph import graph
from skywave.transforms.engine.macros import macros
from skywave.transforms.engine.step import Step

REPOSITORY = Path(__file__).resolve().parent.parent
NOTE = "This page is made from the code by `make docs`."
TEXTS = ("P.533", "P.842", "P.1240", "F.2263", "P.1147", "P.1239", "P.372")

_TEXT = re.compile("|".join(map(re.escape, TEXTS)))


def grid(header: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    for row in (header, ["---"] * len(header), *rows):
        yield "| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |"
    yield ""


def link(name: str, page: str = "") -> str:
    return f"[`{name}`]({page}#{name})"


def code_link(source: str) -> str:
    file, _, function = source.partition(":")
    return f"[`{function or Path(file).name}`](../{file})"


def beside_the_definition(step: Step) -> Iterator[str]:
    table = step.table
    if table.supplied:
        columns = ", ".join(f"`{name}`" for name in table.supplied)
        yield f"It takes {columns} from {code_link(step.fast_path_source or '')}."
    elif step.fast_path_source:
        yield f"Its fast path is {code_link(step.fast_path_source)}."
    if table.beyond_sql:
        yield f"SQL cannot do this part. {table.beyond_sql}"
    for file in graph().variants:
        if table_varied_by(file) == table.name:
            variant = "/".join(file.parts[-4:])
            yield f"The variant [`{variant}`](../{variant}) changes it for some methods."


def entry(declared: Table | View) -> Iterator[str]:
    yield from (f"### {declared.name}", "", declared.comment, "")
    if sources := made_from(declared):
        step = graph().steps.get(declared.name)
        source = step.source if step else f"catalog/views/{declared.name}.sql"
        verb = "Made" if step and not step.definition else "Defined"
        yield f"{verb} by {code_link(source)}, from {', '.join(map(link, sources))}."
        if step:
            yield from beside_the_definition(step)
        yield ""
    yield from grid(
        ("column", "unit", "meaning", "from"),
        (
            (
                f"**`{name}`**" if name in declared.key else f"`{name}`",
                GLOSSARY[name].unit,
                GLOSSARY[name].meaning
                + (f" ({symbol})" if (symbol := GLOSSARY[name].symbol) else ""),
                equation_of(declared, name) or "",
            )
            for name in declared.columns
        ),
    )


def dictionary() -> Iterator[str]:
    yield from ("# Data dictionary", "", f"{NOTE} `skywave tables NAME` tells the same.", "")
    yield "Key columns are bold. All but the reference tables also have `run_id`, and the wide"
    yield from ("views `study` and `method`. [graph.md](graph.md) draws what is made of what.", "")
    tables, steps = tables_in_order(), graph().steps
    parts: dict[str, Sequence[Table | View]] = {
        "Wide views": list(VIEWS.values()),
        "The study's tables": [t for t in tables if t.name not in steps and t.scope != "reference"],
        "Steps": [table for table in tables if table.name in steps],
        "Reference tables": [table for table in tables if table.scope == "reference"],
    }
    for title, declarations in parts.items():
        yield from (f"## {title}", "", " · ".join(link(d.name) for d in declarations), "")
        for declared in declarations:
            yield from entry(declared)


def drawing() -> Iterator[str]:
    yield from (
        "# The graph of steps",
        "",
        f"{NOTE} It leaves out the study's tables, the reference",
    )
    yield from ("tables, and any arrow that a longer way implies. `meta.lineage` has them all.", "")
    steps = graph().steps
    yield from ("```mermaid", "flowchart TD")
    for name, step in steps.items():
        inputs = [source for source in step.inputs if source in steps]
        implied = {far for near in inputs for far in graph().upstream(near) - {near}}
        yield from (f"    {source} --> {name}" for source in inputs if source not in implied)
    yield from ("```", "")


def places_cited(citation: str) -> Iterator[tuple[str, str]]:
    """Each text that a citation names, with what it says of the place in it."""
    for text, place in zip(_TEXT.findall(citation), _TEXT.split(citation)[1:], strict=True):
        yield text, place.strip(" ,;") or "its forms and data"


def in_text_order(place: str) -> list[tuple[int, str]]:
    pieces = re.findall(r"\d+|\D+", place.replace("§", " "))
    return [(int(piece), "") if piece.isdigit() else (0, piece) for piece in pieces]


def equations_of(text: str) -> Iterator[tuple[str, str]]:
    """The macros in a text's folder, each with its comment."""
    for macro in macros().values():
        if macro.source.startswith(f"transforms/{text.replace('.', '').lower()}/"):
            yield code_link(f"{macro.source}:{macro.name}"), macro.about


def recommendations() -> Iterator[str]:
    yield from ("# From the Recommendations to the definitions", "", NOTE, "")
    cited = defaultdict(list)
    for name, step in graph().steps.items():
        for text, place in places_cited(step.table.citation):
            own = (p for c in step.table.derived.values() for t, p in places_cited(c) if t == text)
            uses = "; ".join(p for p in dict.fromkeys(own) if p != place)
            cited[text].append((place, link(name, "tables.md"), code_link(step.source), uses))
    for text in TEXTS:
        yield from (f"## {text}", "")
        rows = sorted(cited[text], key=lambda row: in_text_order(row[0]))
        yield from grid(("section", "table", "definition", "its columns follow"), rows)
        if equations := list(equations_of(text)):
            yield from grid(("macro", "gives"), equations)


def pages() -> dict[Path, str]:
    made = {"tables.md": dictionary, "graph.md": drawing, "recommendations.md": recommendations}
    return {REPOSITORY / "docs" / name: "\n".join(lines()) for name, lines in made.items()}


if __name__ == "__main__":
    for file, content in pages().items():
        file.write_text(content, encoding="utf-8", newline="\n")
