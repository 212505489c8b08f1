"""A study as a reader found it, and its check, with each fault traced back to its place."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal, get_args

from pydantic import AliasChoices, BaseModel, ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from skywave.schemas.errors import InputError, suggest
from skywave.schemas.study import Study
from skywave.schemas.study.base import Location, PlacedError
from skywave.schemas.study.circuit_list import WrittenList
from skywave.schemas.study.installations import Antenna

FAULTS_SHOWN = 10
# The lists that may be written as mappings from their entries' names.
NAMED_LISTS = (
    "stations",
    "circuits",
    "areas",
    "points",
    "networks",
    "separations",
    "frequency_groups",
)

Placer = Callable[[Location], str]
# A list's entries, and what names the place of each in its file.
Entries = tuple[Sequence[dict[str, Any]], Placer]


@dataclass
class Draft:
    """`data` has a study's keys. `sources` names the places that its parts came from."""

    data: dict[str, Any]
    sources: dict[Location, Placer] = field(default_factory=dict)
    kind: Literal["study", "list", "batch", "other tool"] = "study"

    def place(self, location: Location) -> str:
        start = max((s for s in self.sources if location[: len(s)] == s), key=len)
        return self.sources[start](location[len(start) :])

    def check(self, today: date | None = None) -> Study:
        try:
            return Study.model_validate(self.data, context={"today": today})
        except ValidationError as error:
            faults = [self._describe(fault) for fault in _causes(error.errors())]
        shown = list(dict.fromkeys(faults))
        if len(shown) > FAULTS_SHOWN:
            shown[FAULTS_SHOWN:] = [f"… and {len(shown) - FAULTS_SHOWN:,} more."]
        raise InputError("\n".join(shown))

    def _describe(self, fault: ErrorDetails) -> str:
        # The tags that pick a union's member are no part of the file.
        location = tuple(k for k in fault["loc"] if not str(k).startswith(("<", "[key]")))
        cause = fault.get("ctx", {}).get("error")
        if isinstance(cause, PlacedError):
            location += cause.location
        return f"{self.place(location)}: {cause or _reword(fault, location)}"


def mappings_in(value: Any, location: Location = ()) -> Iterator[tuple[Location, dict[str, Any]]]:
    """Every mapping in a draft, with its place as the study model will count it."""
    by_name = bool(location) and location[-1] in NAMED_LISTS
    is_mapping = isinstance(value, dict)
    if is_mapping and not by_name:
        yield location, value
    items = value.values() if is_mapping else value
    for key, item in value.items() if is_mapping and not by_name else enumerate(items):
        if isinstance(item, dict) or (isinstance(item, list) and dict in map(type, item)):
            yield from mappings_in(item, (*location, key))
        elif type(item) is WrittenList:
            for number, keys in item.shared_keys():
                yield from mappings_in(keys, (*location, key, number))


def _causes(faults: list[ErrorDetails]) -> list[ErrorDetails]:
    """Less the complaints that a list is too short once its bad items are dropped."""
    outer = {fault["loc"][:depth] for fault in faults for depth in range(len(fault["loc"]))}
    return [fault for fault in faults if fault["type"] != "too_short" or fault["loc"] not in outer]


def _reword(fault: ErrorDetails, location: Location) -> str:
    match fault["type"]:
        case "extra_forbidden":
            key, known = str(location[-1]), _keys_at(location[:-1])
            if key in known:
                return f"'{key}' is given under another name too, or does not apply. Remove it."
            if key in _keys_at(()):
                return f"'{key}' cannot be set here. Move it to the top of the study."
            return f"'{key}' is not a known key. {suggest(key, known)}"
        case "missing":
            return f"'{location[-1]}' is missing. Add it."
        case "model_type" | "dict_type" | "model_attributes_type":
            return f"Expected keys with values, not {_shown(fault['input'])}."
        case "tuple_type" | "list_type":
            return f"Expected a list, not {_shown(fault['input'])}."
    return f"{fault['msg'].replace('Input', 'The value')}, not {_shown(fault['input'])}."


def _shown(value: object) -> str:
    text = repr(value)
    return text if len(text) <= 60 else text[:59] + "…"


def _keys_at(location: Location) -> list[str]:
    """The keys that the study model takes at a place."""
    models: list[type[BaseModel]] = [Study]
    for key in location:
        fields = [info for model in models for name, info in _keys(model) if name == key]
        models = [model for info in fields for model in _models_in(info.annotation)] or models
        if own := [model for model in models if _type_of(model) == key]:
            models = [*own, Antenna]  # Its keys stand beside the model's.
    return [name for model in models for name, _ in _keys(model) if name != "model"]


def _type_of(model: type[BaseModel]) -> str | None:
    """An antenna model's `type`."""
    info = model.model_fields.get("type")
    return get_args(info.annotation)[0] if info else None


def _keys(model: type[BaseModel]) -> Iterator[tuple[str, FieldInfo]]:
    for name, info in model.model_fields.items():
        alias = info.validation_alias
        for key in alias.choices if isinstance(alias, AliasChoices) else [alias or name]:
            yield str(key), info


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
