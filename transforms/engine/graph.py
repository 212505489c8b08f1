"""The graph of steps, found in the `steps` folders and checked before anything runs."""

import pkgutil
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

from skywave import transforms
from skywave.schemas.declarations import Scope, Table, modules_of
from skywave.schemas.errors import suggest
from skywave.schemas.methods import Choices
from skywave.schemas.tables import TABLES
from skywave.transforms.engine.definition import (
    Definition,
    changes_rows,
    choices_calling_for,
    table_varied_by,
)
from skywave.transforms.engine.fingerprint import PACKAGE_ROOT, sources
from skywave.transforms.engine.step import Step, StepFunction

_ROOT = Path(transforms.__path__[0])


class GraphError(Exception):
    """The steps and the declared tables do not fit together."""


class Graph:
    """Steps, each after those that it reads. A table without a step comes from the plan."""

    def __init__(
        self,
        steps: Iterable[Step],
        tables: Mapping[str, Table],
        variants: Iterable[Path] = (),
        chosen: frozenset[str] = frozenset(),
    ) -> None:
        self.tables, self.variants, self._chosen = tables, tuple(variants), chosen
        self._switches = frozenset().union(*map(choices_calling_for, self.variants))
        self._varied: dict[frozenset[str], Graph] = {}
        by_name = {made.table.name: made for made in steps}
        for name, made in by_name.items():
            _require_tables(name, made.inputs, tables)
        order = TopologicalSorter({name: made.inputs for name, made in by_name.items()})
        self.steps = {name: by_name[name] for name in order.static_order() if name in by_name}
        for made in self.steps.values():
            spanning = [name for name in made.inputs if self._follows_partitions(name)]
            if made.table.scope == "partition" and spanning:
                raise GraphError(f"{made.source} reads {spanning[0]}, which spans partitions.")

    def under(self, choices: Mapping[str, Choices]) -> "Graph":
        """The graph with the variants and the further steps that these choices call for."""
        chosen = self._switches.intersection(
            name for one in choices.values() for name, value in vars(one).items() if value
        )
        if chosen and chosen not in self._varied:
            self._varied[chosen] = Graph(self._steps_under(chosen), self.tables, chosen=chosen)
        return self._varied[chosen] if chosen else self

    def _steps_under(self, chosen: frozenset[str]) -> Iterator[Step]:
        """A fast path knows only the ordinary rule, and the ordinary rows of what it reads."""
        active = [file for file in self.variants if chosen & choices_calling_for(file)]
        reshaped = {table_varied_by(file) for file in active if changes_rows(file)}
        for name in map(table_varied_by, active):
            if not (name in self.steps and self.steps[name].definition):
                raise GraphError(f"{name} has a variant, but no definition.")
        for name, made in self.steps.items():
            own = tuple(file for file in active if table_varied_by(file) == name)
            if made.definition and (own or reshaped.intersection(made.inputs)):
                varied = Definition(made.definition.file, own)
                yield replace(made, definition=varied, by_definition=True)
            else:
                yield made

    def _follows_partitions(self, name: str) -> bool:
        return name in self.steps and self.tables[name].scope == "run"

    def upstream(self, *names: str, given: Container[str] = ()) -> set[str]:
        """These tables and all that they are made from, looking no further than those given."""
        found = set(names)
        for name, made in reversed(self.steps.items()):
            if name in found and name not in given:
                found.update(made.inputs)
        return found

    def runnable(self, given: Iterable[str], scope: Scope) -> list[Step]:
        """The steps of a scope that the given tables lead to, in order.

        A study gives only the tables of the work that it asks for, so the other steps drop out.
        """
        at_hand = {*given, *(name for name, t in self.tables.items() if t.scope == "reference")}
        steps = []
        for name, made in self.steps.items():
            if (
                made.table.scope == scope
                and name not in at_hand
                and made.can_run(at_hand)
                and (not made.definition or made.definition.is_called_for(self._chosen))
            ):
                at_hand.add(name)
                steps.append(made)
        return steps


def _require_tables(step: str, names: Iterable[str], tables: Mapping[str, Table]) -> None:
    for name in names:
        if name not in tables:
            cure = suggest(name, tables)
            raise GraphError(f"Step {step} names '{name}', which is no table. {cure}")


def steps_of(code: Iterable[StepFunction | Path], tables: Mapping[str, Table]) -> Iterator[Step]:
    """Pairs each definition with the function of the same name."""
    definitions: dict[str, Definition] = {}
    functions: dict[str, StepFunction] = {}
    for one in code:
        name = one.stem if isinstance(one, Path) else one.__name__
        _require_tables(name, [name], tables)
        if name in (definitions if isinstance(one, Path) else functions):
            raise GraphError(f"Two steps make {name}.")
        if isinstance(one, Path):
            definitions[name] = Definition(one)
        else:
            functions[name] = one
    for name in definitions | functions:
        yield Step(tables[name], definitions.get(name), functions.get(name))


def _step_code() -> Iterator[StepFunction | Path]:
    for package in pkgutil.iter_modules(transforms.__path__):
        yield from sorted(_ROOT.glob(f"{package.name}/steps/*.sql"))
        for folder in ("steps", "fast_paths"):
            if (_ROOT / package.name / folder / "__init__.py").is_file():
                for module in modules_of(f"{transforms.__name__}.{package.name}.{folder}"):
                    for one in vars(module).values():
                        if getattr(one, "is_step", False) and one.__module__ == module.__name__:
                            yield one


@cache
def graph() -> Graph:
    """That of the ordinary methods. `under` gives a run's own."""
    sources(PACKAGE_ROOT)  # As the steps are imported, so that a later edit is not taken for them.
    return Graph(steps_of(_step_code(), TABLES), TABLES, sorted(_ROOT.glob("*/variants/*.sql")))
