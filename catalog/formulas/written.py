"""Each derived column's formula, in the definition's own words."""

from collections.abc import Iterator, Mapping

from sqlglot.errors import SqlglotError

from skywave.catalog.formulas.nodes import Name
from skywave.catalog.formulas.relations import (
    Relation,
    Select,
    Stored,
    origins,
    origins_of_name,
    relation_of,
)
from skywave.schemas.declarations import Table


def formulas_in(
    query: str, columns: tuple[str, ...], tables: Mapping[str, Table]
) -> dict[str, str]:
    """A column that is only copied has `table.column`. The rest have their intermediate terms."""
    try:
        whole = relation_of(query, tables)
    except SqlglotError:  # DuckDB knows more SQL than sqlglot, and users write definitions too.
        return dict.fromkeys(columns, " ".join(query.split()))
    places = {column: list(origins(whole, column)) for column in columns}
    shown = {place for column, some in places.items() for place in some if place[1] == column}
    return {column: _formula(some, shown) for column, some in places.items() if some}


def _formula(places: list[tuple[Relation, str]], shown: set[tuple[Relation, str]]) -> str:
    told = shown | set(places)
    terms = dict.fromkeys(line for place in places for line in _terms(*place, told))
    return _alternatives(places) + (f", where {'; '.join(terms)}" if terms else "")


def _alternatives(places: list[tuple[Relation, str]]) -> str:
    texts = {_text(relation, name): relation.name for relation, name in places}
    if len(texts) == 1:
        return next(iter(texts))
    named = len(set(texts.values())) == len(texts)
    return ", or ".join(f"{text} in {name}" if named else text for text, name in texts.items())


def _text(relation: Relation, name: str) -> str:
    return (
        relation.outputs[name].text if isinstance(relation, Select) else f"{relation.name}.{name}"
    )


def _terms(relation: Relation, column: str, told: set[tuple[Relation, str]]) -> Iterator[str]:
    """Those behind a column, as far as the stored columns and the table's other results."""
    if not isinstance(relation, Select):
        return
    for name in relation.outputs[column].node.walk():
        if isinstance(name, Name):
            places = list(origins_of_name(relation, name))
            new = [place for place in places if place not in told and isinstance(place[0], Select)]
            renamed = any(own != name.name for _, own in places)
            if new or (renamed and all(isinstance(one, Stored) for one, _ in places)):
                yield f"{name.name} = {_alternatives(places)}"
            elif renamed:
                yield f"{name.name} = {places[0][1]}"
            told.update(new)
            for place in new:
                yield from _terms(*place, told)
