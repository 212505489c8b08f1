"""A study's JSON Schema. It shows the forms that people write, which the model only converts."""

import ast
import inspect
from itertools import pairwise
from typing import Any

from pydantic import AliasChoices
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from skywave.formats.hfcc import SCHEDULE_TABLES
from skywave.formats.studies import LIST_READERS
from skywave.schemas.antennas import ANTENNA_MODEL
from skywave.schemas.study import Study
from skywave.schemas.study.base import BY_NAME, ONE_OR_MANY, Section
from skywave.schemas.study.circuits import Circuit
from skywave.schemas.study.installations import Antenna
from skywave.schemas.study.own_tables import OwnTable
from skywave.schemas.study.places import Place
from skywave.schemas.study.sunspots import Sunspots

_BOUNDS = {"ge": "minimum", "le": "maximum", "gt": "exclusiveMinimum", "lt": "exclusiveMaximum"}
_TEXT = {"type": "string"}
_FILE = {"type": "string", "description": "The name of a file."}
_PLACE = {"type": ["string", "array"], "description": "A locator, or a latitude and a longitude."}
_STATIONS = {"type": "array", "items": {"type": ["string", "number"]}}
_SHORT_FORMS = {
    "mesh": {**_STATIONS, "description": "Stations, of which each transmits to every other."},
    "both_ways": {"type": ["boolean", "string"], "description": "Add each circuit's way back."},
}


def study_schema() -> JsonSchemaValue:
    schema = Study.model_json_schema(schema_generator=_AsWritten)
    return {"$schema": _AsWritten.schema_dialect, **schema}


def _key_docstrings(model: type) -> dict[str, str]:
    """pydantic would read them at each import, which takes a sixth of a second."""
    found = {}
    for section in (base for base in reversed(model.__mro__) if issubclass(base, Section)):
        [definition] = ast.parse(inspect.getsource(section)).body
        assert isinstance(definition, ast.ClassDef)
        for pair in pairwise(definition.body):
            match pair:
                case ast.AnnAssign(target=ast.Name(id=key)), ast.Expr(ast.Constant(str(text))):
                    found[key] = inspect.cleandoc(text)
    return found


class _AsWritten(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def generate_inner(self, schema: Any) -> JsonSchemaValue:
        """pydantic leaves its own names on bounds that follow a converter."""
        plain = super().generate_inner(schema)
        return {_BOUNDS.get(key, key): value for key, value in plain.items()}

    def str_schema(self, schema: core_schema.StringSchema) -> JsonSchemaValue:
        """YAML takes a name such as 7 for a number."""
        return super().str_schema(schema) | {"type": ["string", "number"]}

    def tagged_union_schema(self, schema: core_schema.TaggedUnionSchema) -> JsonSchemaValue:
        """Short forms can fit several members."""
        return {"anyOf": super().tagged_union_schema(schema)["oneOf"]}

    def function_before_schema(
        self, schema: core_schema.BeforeValidatorFunctionSchema
    ) -> JsonSchemaValue:
        plain = super().function_before_schema(schema)
        converter: object = schema["function"]["function"]
        if converter is ONE_OR_MANY.func:
            return {"anyOf": [plain["items"], plain]}
        if converter is BY_NAME.func and "items" in plain:
            return {"anyOf": [plain, {"type": "object", "additionalProperties": plain["items"]}]}
        return plain

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        whole, model = super().model_schema(schema), schema["cls"]
        if "properties" not in whole:
            return whole
        keys = whole["properties"]
        if model is Study:  # The readers take this key, so the model never sees it.
            keys["encoding"] = {**_TEXT, "description": "The lists' code page, such as cp1251."}
        # A mapping's key or the file's name gives the name.
        optional = {"name"}
        about = _key_docstrings(model)
        for name, info in model.model_fields.items():
            if name in about and (info.alias or name) in keys:
                spelled = info.alias or name
                keys[spelled] = keys[spelled] | {"description": about[name]}
            if isinstance(info.validation_alias, AliasChoices):
                first, *others = map(str, info.validation_alias.choices)
                keys |= dict.fromkeys(others, keys[first])
                optional.add(first)
            if name in LIST_READERS or (model.__name__ == "Schedule" and name in SCHEDULE_TABLES):
                described = {k: v for k, v in keys[name].items() if k == "description"}
                keys[name] = {"anyOf": [keys[name], _FILE], **described}
        converters = model.__pydantic_decorators__.model_validators.values()
        takes_text = any(converter.info.mode == "before" for converter in converters)
        short_form: JsonSchemaValue | None = _TEXT if takes_text else None
        if issubclass(model, Place):
            keys["place"] = short_form = _PLACE
            optional |= {"lat", "lon"}
            whole["anyOf"] = [{"required": ["lat", "lon"]}, {"required": ["place"]}]
        elif issubclass(model, Antenna):
            of_models = self._antenna_keys()
            keys["model"] = {**whole, "type": ["object", "string"], "properties": of_models}
            keys["model"]["required"] = []
            keys |= of_models | {"file": _FILE}
            optional.add("model")
        elif model is OwnTable:
            short_form = _FILE
        elif model is Circuit:
            keys |= _SHORT_FORMS
            keys |= {end: {**keys[end], "anyOf": [keys[end], _STATIONS]} for end in ("from", "to")}
            optional |= {"from", "to"}
            whole["anyOf"] = [{"required": ["from", "to"]}, {"required": ["mesh"]}]
        elif model is Sunspots:
            short_form = keys["sources"]
        whole["required"] = [key for key in whole.get("required", ()) if key not in optional]
        return {"anyOf": [whole, short_form]} if short_form else whole

    def _antenna_keys(self) -> dict[str, JsonSchemaValue]:
        """Those of every model together, since a notation may stand for the type."""
        models = ANTENNA_MODEL.json_schema()["$defs"]
        ground = models.pop("Ground")
        keys = {
            name: {k: v for k, v in key.items() if k == "description"}
            for model in models.values()
            for name, key in model["properties"].items()
        }
        types = [model["properties"]["type"]["const"] for model in models.values()]
        return keys | {"ground": ground, "type": {**_TEXT, "examples": [*types, "HR 4/4/0.5"]}}
