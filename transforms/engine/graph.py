"""The graph of steps, found in the `steps` folders and checked before anything runs."""

import inspect
import pkgutil
from collections.abc import Container, Iterable, Iterator, Mapping
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

from skywave import transforms
from skywave.schemas.declarations import Scope, Table, modules_of
from skywave.schemas.errors import suggest
from skywave.schemas.methods import Choices
from skywave.schemas.tables import TABLES
from skywave.transforms.engine.fingerprint import PACKAGE_ROOT, sources
from skywave.transforms.engine.sql import query_in, tables_named
from skywave.transforms.engine.step import Step, StepFunction


class GraphError(Exception):
    """The steps and the declared tables do not fit together."""


class Graph:
    """Steps, each after those that it reads. A table without a step comes from the plan."""

    def __init__(self, code: Iterable[StepFunction | Path], tables: Mapping[str, Table]) -> None:
        self.tables = tables
        steps: dict[str, Step] = {}
        for made in map(self._declare, code):
            if steps.setdefault(made.table.name, made) is not made:
                raise GraphError(f"Two steps make {made.table.name}.")
        order = TopologicalSorter({name: made.inputs for name, made in steps.items()})
        self.steps = {name: steps[name] for name in order.static_order() if name in steps}
        for made in self.steps.values():
            spanning = [name for name in made.inputs if self._follows_partitions(name)]
            if made.table.scope == "partition" and spanning:
                raise GraphError(f"{made.source} reads {spanning[0]}, which spans partitions.")

    def _declare(self, code: StepFunction | Path) -> Step:
        choices: dict[str, type[Choices]] = {}
        if isinstance(code, Path):
            name, inputs = code.stem, tables_named(query_in(code))
        else:
            kinds = {n: p.annotation for n, p in inspect.signature(code).parameters.items()}
            choices = {
                n: k for n, k in kinds.items() if isinstance(k, type) and issubclass(k, Choices)
            }
            name, inputs = code.__name__, tuple(name for name in kinds if name not in choices)
        for wanted in (name, *inputs):
            if wanted not in self.tables:
                cure = suggest(wanted, self.tables)
                raise GraphError(f"Step {name} names '{wanted}', which is no table. {cure}")
        return Step(self.tables[name], inputs, choices, code)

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
                and at_hand.issuperset(made.inputs)
            ):
                at_hand.add(name)
                steps.append(made)
        return steps


def _step_code() -> Iterator[StepFunction | Path]:
    root = Path(transforms.__path__[0])
    for package in pkgutil.iter_modules(transforms.__path__):
        if (folder := root / package.name / "steps").is_dir():
            for module in modules_of(f"{transforms.__name__}.{package.name}.steps"):
                for member in vars(module).values():
                    if getattr(member, "is_step", False) and member.__module__ == module.__name__:
                        yield member
            yield from sorted(folder.glob("*.sql"))


@cache
def graph() -> Graph:
    sources(PACKAGE_ROOT)  # As the steps are imported, so that a later edit is not taken for them.
    return Graph(_step_code(), TABLES)
