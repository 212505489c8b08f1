"""The key of a step's part: a hash of all that its rows are made from."""

import json
import platform
from collections.abc import Mapping, Sequence
from dataclasses import asdict, fields
from functools import cache

from skywave.schemas.choices import RECORDS
from skywave.schemas.glossary import GLOSSARY
from skywave.schemas.methods import Choices
from skywave.transforms.engine.fingerprint import fields_read, fingerprint, package_hash
from skywave.transforms.engine.graph import Graph, graph
from skywave.transforms.engine.reference import reference_hash
from skywave.transforms.engine.step import Step
from skywave.warehouse.cache import kept
from skywave.warehouse.parts import content_key

# A step's fingerprint, and the fields that it reads of each record of choices.
Traced = tuple[str, dict[str, list[str]]]


class Keys:
    """Of the parts that are made under these choices."""

    def __init__(self, choices: Mapping[str, Choices]) -> None:
        self._graph = graph().under(choices)
        self._chosen = {name: asdict(record) for name, record in choices.items()}

    def of(self, step: Step, partition: int | None, inputs: Mapping[str, Sequence[str]]) -> str:
        """Inputs count by their bytes, so a table remade unchanged stops the change there."""
        code, read = _code_of(step, self._graph)
        chosen = {
            record: {name: self._chosen[record][name] for name in names}
            for record, names in read.items()
        }
        return content_key(step.table.name, code, partition, chosen, inputs)


def _code_of(step: Step, own: Graph) -> tuple[list[str], dict[str, list[str]]]:
    """The hashes of all that a step runs, and the fields that it reads."""
    rerun = sorted(own.upstream(*step.reruns, given=set(step.inputs).difference(step.reruns)))
    hashes = [_traced(one)[0] for one in (step, *(own.steps[n] for n in rerun if n in own.steps))]
    # The steps that it runs again read the reference tables that are installed.
    hashes += [reference_hash(name) for name in rerun if own.tables[name].scope == "reference"]
    return hashes, _traced(step)[1]


def _traced(step: Step) -> Traced:
    return traced_steps().get(step) or _trace(step)


def _trace(step: Step) -> Traced:
    return fingerprint(step), {one: sorted(fields_read(step, one)) for one in step.choices}


@cache
def traced_steps() -> dict[Step, Traced]:
    """The ordinary ones. They are kept in the user's cache, since tracing takes half a second."""
    steps = sorted(graph().steps.values(), key=lambda step: step.table.name)
    texts = [(one.source, one.definition and one.definition.whole_text) for one in steps]
    # The declarations may have been imported long before the package's text was read.
    records = {name: [field.name for field in fields(one)] for name, one in RECORDS.items()}
    declared = ([step.table for step in steps], GLOSSARY, records)
    made_from = (package_hash(), texts, declared, platform.python_version())
    traced = kept("steps", made_from, lambda: json.dumps(list(map(_trace, steps))).encode())
    return dict(zip(steps, json.loads(traced), strict=True))
