"""A hash of all the code that a step reaches, so that a changed equation is never reused.

It follows names through the package's source, one top-level definition at a time. Definitions
that the step never reaches do not count.
"""

import ast
import hashlib
import os
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import fields
from functools import cache
from importlib.util import resolve_name
from pathlib import Path

from skywave.schemas.choices import RECORDS
from skywave.schemas.glossary import GLOSSARY
from skywave.transforms.engine.definition import query_in
from skywave.transforms.engine.macros import bare
from skywave.transforms.engine.reference import reference_hash
from skywave.transforms.engine.step import Step, StepFunction

PACKAGE = __name__.partition(".")[0]
PACKAGE_ROOT = Path(__file__).parents[2]
_WHOLE_MODULE = "*"
_ON_IMPORT = ""

Definition = tuple[str, str]  # A module, and a name at its top level.


@cache
def fingerprint(step: Step, root: Path = PACKAGE_ROOT) -> str:
    """Covers the step's code, its table's declaration, and the engine that runs it."""
    table = step.table
    columns = [GLOSSARY[name] for name in table.columns]
    declared = [(c.name, c.kind, c.low, c.high, c.choices) for c in columns]
    code = [step.definition.whole_text if step.definition else "", str(step.by_definition)]
    if step.function:
        code.append(code_hash((step.function.__module__, step.function.__name__), root))
    engine = code_hash((Step.__module__, Step.__name__), root)
    return _sha256(repr((declared, table.key, table.nullable, code, engine)))


@cache
def fields_read(step: Step, record: str) -> set[str]:
    """The fields of a record that the step reads: all of them if it hands the record on."""
    every = {field.name for field in fields(RECORDS[record])}
    words = set(re.findall(r"\w+", bare(step.definition.whole_text))) if step.definition else ()
    read = {name for name in every if any(word.startswith(name) for word in words)}
    return read | (_fields_named(step.function, record, every) if step.function else set())


def _fields_named(function: StepFunction, record: str, every: set[str]) -> set[str]:
    if not (module := _module(function.__module__, PACKAGE_ROOT)):
        return every
    nodes = [node for own in module.statements[function.__name__] for node in ast.walk(own)]
    uses = {node for node in nodes if isinstance(node, ast.Name) and node.id == record}
    named = [node.attr for node in nodes if isinstance(node, ast.Attribute) and node.value in uses]
    return set(named) if nodes and len(named) == len(uses) and every >= set(named) else every


@cache
def code_hash(start: Definition, root: Path) -> str:
    reached: dict[Definition, str] = {}
    waiting = [start]
    while waiting:
        if (definition := waiting.pop()) not in reached:
            reached[definition], uses = _read(definition, root)
            waiting += uses
    return _sha256(repr(sorted(reached.items())))


def _sha256(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


@cache
def sources(root: Path) -> dict[str, tuple[str, str]]:
    """Each module's package and text, read once: the code that runs is the code first loaded."""
    found = {}
    for folder, inner, files in os.walk(root):  # Every command waits for this.
        inner[:] = [one for one in inner if one != "__pycache__"]
        package = ".".join((PACKAGE, *Path(folder).relative_to(root).parts))
        for stem in (file.removesuffix(".py") for file in files if file.endswith(".py")):
            text = Path(folder, f"{stem}.py").read_text(encoding="utf-8")
            found[package if stem == "__init__" else f"{package}.{stem}"] = package, text
    return found


@cache
def package_hash() -> str:
    """Of all that a worker takes from its own installation: code, queries and reference data."""
    science = PACKAGE_ROOT / "transforms"
    queries = [query_in(file) for file in sorted(science.glob("*/*/*.sql"))]
    data = [reference_hash(file.stem) for file in sorted(science.glob("*/data/*.*"))]
    return _sha256(repr((sorted(sources(PACKAGE_ROOT).items()), queries, data)))


class _Module:
    """A module's top-level statements by the names that they bind, and what it imports."""

    def __init__(self, package: str, source: str) -> None:
        self.lines = source.split("\n")
        self.package = package
        self.statements: dict[str, list[ast.stmt]] = defaultdict(list)
        self.imports: dict[str, Definition] = {}
        for statement in ast.parse(source).body:
            if isinstance(statement, ast.Import | ast.ImportFrom):
                self.imports |= self.imported(statement)
            for bound in _names_bound(statement):
                self.statements[bound].append(statement)

    def imported(self, node: ast.Import | ast.ImportFrom) -> dict[str, Definition]:
        if isinstance(node, ast.Import):
            return {
                a.asname or a.name.partition(".")[0]: (a.name, _WHOLE_MODULE) for a in node.names
            }
        origin = resolve_name("." * node.level + (node.module or ""), self.package)
        return {alias.asname or alias.name: (origin, alias.name) for alias in node.names}

    def text(self, statement: ast.stmt) -> str:
        first = min(node.lineno for node in (statement, *getattr(statement, "decorator_list", ())))
        return "\n".join(self.lines[first - 1 : statement.end_lineno])


def _names_bound(statement: ast.stmt) -> Iterator[str]:
    """A statement that may change other definitions counts for all of its module."""
    match statement:
        case ast.Import() | ast.ImportFrom() | ast.Expr(value=ast.Constant()):
            return
        case ast.FunctionDef() | ast.ClassDef():
            yield statement.name
            if any(".register" in ast.unparse(decorator) for decorator in statement.decorator_list):
                yield _ON_IMPORT
        case ast.Assign(targets=[ast.Name(id=name)]) | ast.AnnAssign(target=ast.Name(id=name)):
            yield name
        case _:
            yield _ON_IMPORT


@cache
def _module(name: str, root: Path) -> _Module | None:
    return _Module(*sources(root)[name]) if name in sources(root) else None


@cache
def _read(definition: Definition, root: Path) -> tuple[str, list[Definition]]:
    """A definition's code, and the definitions that it uses."""
    name, member = definition
    module = _module(name, root)
    if module is None:
        return "", []
    if member == _WHOLE_MODULE:
        return "", [(name, each) for each in [*module.statements, *module.imports]]
    uses = [(name, _ON_IMPORT)]
    if member in module.imports:
        uses.append(module.imports[member])
    if member and f"{name}.{member}" in sources(root):
        uses.append((f"{name}.{member}", _WHOLE_MODULE))
    statements = module.statements.get(member, ())
    for statement in statements:
        uses += _uses(statement, name, module, root)
    return "\n".join(map(module.text, statements)), uses


def _uses(statement: ast.stmt, name: str, module: _Module, root: Path) -> Iterator[Definition]:
    followed: set[ast.AST] = set()
    for node in ast.walk(statement):  # It gives `a.b` before `a`.
        if isinstance(node, ast.Name):
            if node not in followed and (node.id in module.statements or node.id in module.imports):
                yield name, node.id
        elif isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
            other = ".".join(module.imports.get(node.value.id, ()))
            if other in sources(root):
                followed.add(node.value)
                yield other, node.attr
        elif isinstance(node, ast.Import | ast.ImportFrom):
            yield from module.imported(node).values()
