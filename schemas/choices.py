"""A run's choices, as its manifest stores them and as SQL reads them."""

from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any, NamedTuple

from pydantic import TypeAdapter

from skywave.schemas.lfmf_methods import LfmfMethod
from skywave.schemas.methods import Choices, Method

# A Python step takes a record by its name here. SQL joins the table `<name>_choices`.
RECORDS: dict[str, type[Choices]] = {"method": Method, "lfmf_method": LfmfMethod}
CHOICE_TABLES = {f"{name}_choices": name for name in RECORDS}


def stored_choices(stored: Mapping[str, Mapping[str, Any]]) -> dict[str, Choices]:
    """The records of a manifest. It raises pydantic's ValidationError if they are damaged."""
    return {
        name: _adapter(name).validate_python(stored[name]) for name in RECORDS if name in stored
    }


@cache
def _adapter(name: str) -> TypeAdapter[Choices]:
    return TypeAdapter(RECORDS[name])


class ChoiceColumn(NamedTuple):
    name: str
    kind: Any
    meaning: str
    value: Any


def choice_columns(record: Any) -> Iterator[ChoiceColumn]:
    """A record as one flat row. The values are None for a record's class."""
    for field in fields(record):
        value = None if isinstance(record, type) else getattr(record, field.name)
        meaning = field.metadata["meaning"]
        if is_dataclass(field.type):
            for own in choice_columns(value or field.type):
                name = f"{field.name}_{own.name}"
                yield own._replace(name=name, meaning=f"{meaning}: its {own.meaning}")
        else:
            yield ChoiceColumn(field.name, field.type, meaning, value)
