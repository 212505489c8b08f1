"""A step's definition: the SQL that says what its table is."""

import re
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from skywave.transforms.engine.macros import bare, macros_behind

# DuckDB's own parser would add a third of a second to every command. A test holds these to it.
_READ = re.compile(r"(?<!distinct )\b(?:from|join)\s+([a-z_]\w*)\b(?![(.])")
_NAMED = re.compile(r"\b(\w++)(?:\([\w, ]*\))? as (?:not )?(?:materialized )?\(")

_EXPRESSION = re.compile(
    r"((?:^--.*\n)*)^(?:with )?((\w+) as (?:materialized )?\(\n(?s:.*?)^\)),?\n", re.MULTILINE
)
_WHEN = re.compile(r"-- When: (.*)\n")
_ROWS_CHANGE = "-- The table's rows change.\n"


@cache
def query_in(file: Path) -> str:
    """Read once, so that the query that runs is the one that was hashed."""
    return file.read_text(encoding="utf-8")


@dataclass(frozen=True)
class Definition:
    """A query, and the variants of it that a method's choices have laid over it.

    A variant's first line is `-- When:` and the choices that call for it. Each of its named
    expressions replaces the one of that name, or is new. It may read the one that it replaces, as
    `ordinary_<name>`. Its last `select` may be left out.

    A query with such a first line of its own makes a table that only those choices call for.
    """

    file: Path
    variants: tuple[Path, ...] = ()

    @cached_property
    def query(self) -> str:
        query = query_in(self.file)
        for variant in self.variants:
            text = _WHEN.sub("", query_in(variant), count=1).removeprefix(_ROWS_CHANGE)
            query = _overlaid(query, text)
        return query

    def is_called_for(self, chosen: frozenset[str]) -> bool:
        limited = _WHEN.match(query_in(self.file))
        return not limited or bool(chosen & choices_calling_for(self.file))

    @cached_property
    def whole_text(self) -> str:
        """With every macro that it needs."""
        return ";\n".join([*(macro.statement for macro in macros_behind(self.query)), self.query])

    @cached_property
    def tables(self) -> tuple[str, ...]:
        """Those that it and its macros read, in the order of its `from` clauses."""
        texts = [self.query, *(macro.statement for macro in macros_behind(self.query))]
        return tuple(dict.fromkeys(name for text in texts for name in _tables_in(text)))

    @property
    def source(self) -> str:
        """Where a reader finds it, from the top of the repository."""
        return "/".join((self.file, *self.variants)[-1].parts[-4:])


@cache
def _tables_in(query: str) -> list[str]:
    own = set(_NAMED.findall(code := bare(query)))
    return [name for name in _READ.findall(code) if name not in own]


def choices_calling_for(variant: Path) -> frozenset[str]:
    if not (when := _WHEN.match(query_in(variant))):
        raise ValueError(f"{variant} must start with '-- When:' and the choices that call for it")
    return frozenset(when[1].replace(",", " ").split())


def table_varied_by(variant: Path) -> str:
    """A table that has several variants tells them apart as `<table>.<subject>.sql`."""
    return variant.name.partition(".")[0]


def changes_rows(variant: Path) -> bool:
    return _ROWS_CHANGE in query_in(variant)


def _overlaid(query: str, variant: str) -> str:
    expressions, last = _pieces(query)
    replacing, own_last = _pieces(variant)
    # A new expression goes just before the next one that the variant replaces, or else at the end.
    before: dict[str, list[str]] = {}
    waiting: list[str] = []
    renamed: dict[str, str] = {}
    for name in replacing:
        if name in expressions:
            before[name], waiting = waiting, []
            if re.search(rf"\b{(kept := f'ordinary_{name}')}\b", bare(variant)):
                if kept in expressions:
                    raise ValueError(f"Two variants build on {name}. Make them one.")
                before[name].insert(0, kept)
                renamed[kept] = re.sub(rf"(?m)^{name}\b", kept, expressions[name], count=1)
        else:
            waiting.append(name)
    order = [*(one for name in expressions for one in (*before.get(name, ()), name)), *waiting]
    body = ",\n\n".join((expressions | renamed | replacing)[name] for name in order)
    select = own_last if bare(own_last).strip() else last
    return f"with\n{body}\n\n{select}" if order else select


def _pieces(query: str) -> tuple[dict[str, str], str]:
    """The named expressions with their comments, and the `select` that follows them."""
    found = list(_EXPRESSION.finditer(query))
    last = query[found[-1].end() :] if found else query
    return {one[3]: one[1] + one[2] for one in found}, last.lstrip("\n")
