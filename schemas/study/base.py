"""What every part of a study has in common."""

from collections.abc import Callable, Mapping
from typing import Annotated, Any, Union

from pydantic import BaseModel, BeforeValidator, ConfigDict, StringConstraints

from skywave.schemas.values import parse_number

Location = tuple[str | int, ...]


class Section(BaseModel):
    """Frozen, and strict about its keys. A key's docstring describes it in the JSON Schema."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        serialize_by_alias=True,
        defer_build=True,
    )

    def at_most_one_of(self, *names: str) -> None:
        if len(self.__pydantic_fields_set__.intersection(names)) < 2:
            return
        given = [name for name in names if getattr(self, name) is not None]
        if len(given) > 1:
            raise PlacedError(f"{given[0]} is given too. Keep one of the two.", given[1])


class PlacedError(ValueError):
    """A fault that a section finds further down, with the keys that lead there."""

    def __init__(self, message: str, *location: str | int) -> None:
        super().__init__(message)
        self.location: Location = location


def _one_or_many(value: Any) -> Any:
    if type(value) is list and value:
        return value
    if isinstance(value, str | bytes | Mapping) or not hasattr(value, "__iter__"):
        return [value]
    if not (items := list(value)):
        raise ValueError("The list is empty. Give at least one value, or leave the key out.")
    return items


def _named_list(value: Any) -> Any:
    if not isinstance(value, Mapping):
        return value
    entries = []
    for name, body in value.items():
        keys = body if isinstance(body, Mapping) else {"place": body}
        if keys.get("name", name) != name:
            raise PlacedError(f"It is called '{name}' already. Remove this name.", name, "name")
        entries.append({**keys, "name": name})
    return entries


def accepting(convert: Callable[[Any], Any], *forms: Any) -> BeforeValidator:
    """A converter, with the forms that it takes as a JSON Schema should show them."""
    return BeforeValidator(convert, json_schema_input_type=Union[forms])  # noqa: UP007


Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]
Number = Annotated[float, accepting(parse_number, float)]

# Marks a tuple that may be written as its only item.
ONE_OR_MANY = BeforeValidator(_one_or_many)
# Marks a tuple of named things that may be written as a mapping from their names.
BY_NAME = BeforeValidator(_named_list)
