"""Lists the names that programs may rely on, one to a line.

`python public_names.py WAREHOUSE` prints them, which is how tests/released/names.txt was made.
"""

import dataclasses
import inspect
import io
import json
import sys
import typing
from contextlib import redirect_stdout
from pathlib import Path

import typer

import skywave
from skywave.cli import application
from skywave.formats.json_schema import study_schema

PLACES = ["--from", "51.5,-0.1", "--to", "41.9,12.5", "--month", "2027-01", "--r12", "70"]
# Below these, the keys are the names of a table's columns, which are listed by themselves.
BY_COLUMN = ("row", "label", "labels", "tables", "key", "columns")


def public_names(warehouse):
    """The warehouse has the runs of tests/released."""
    found = [*_python(warehouse), *_commands(), *_study_keys(), *_catalogue(warehouse)]
    return sorted({*found, *_json_keys(warehouse)})


def _python(warehouse):
    with skywave.open(warehouse) as catalog:
        first, second, _ = catalog.runs()["run_id"]
        answers = {
            "explanation": catalog.explain("paris", 12, 15),
            "verification": (verified := catalog.verify(second)),
            "checked run": verified.runs[0],
            "difference": catalog.diff(first, first),
        }
    kinds = {name: type(answer) for name, answer in answers.items()}
    kinds["exported"] = typing.get_type_hints(skywave.export)["return"]
    for name, thing in ({name: getattr(skywave, name) for name in skywave.__all__} | kinds).items():
        yield f"python {name}"
        if not inspect.isclass(thing):
            yield from _parameters(name, thing)
        elif issubclass(thing, BaseException):
            yield from (f"python {name} is {base.__name__}" for base in thing.__mro__[1:-2])
        else:
            yield from _members(name, thing)
    yield from _parameters("Catalog", skywave.Catalog)


def _members(name, kind):
    if dataclasses.is_dataclass(kind):
        yield from (f"python {name}.{field.name}" for field in dataclasses.fields(kind))
    for member, value in inspect.getmembers(kind):
        if not member.startswith("_"):
            yield f"python {name}.{member}"
            if inspect.isfunction(value):
                yield from _parameters(f"{name}.{member}", value)


def _parameters(name, function):
    for place, one in enumerate(inspect.signature(function).parameters.values()):
        yield f"python {name}: {one.name}"
        if one.kind in (one.POSITIONAL_OR_KEYWORD, one.VAR_POSITIONAL):
            yield f"python {name}: {one.name} in place {place}"
        if one.default is one.empty and one.kind not in (one.VAR_POSITIONAL, one.VAR_KEYWORD):
            yield f"python {name}: {one.name} is needed"


def _commands():
    for name, command in typer.main.get_command(application()).commands.items():
        yield f"command {name}"
        arguments = [one for one in command.params if one.param_type_name == "argument"]
        for one in command.params:
            for flag in [f"argument {arguments.index(one)}"] if one in arguments else one.opts:
                yield f"command {name}: {flag}"
                for choice in _choices(one.type_descriptor.annotation):
                    yield f"command {name}: {flag} {choice}"
                if one.required:
                    yield f"command {name}: {flag} is needed"


def _choices(annotation):
    if isinstance(annotation, str):
        return [annotation]
    return [choice for inner in typing.get_args(annotation) for choice in _choices(inner)]


def _study_keys():
    """Each key with the one that it lies under, since the same settings recur at many depths."""
    schema, seen = study_schema(), set()

    def walk(node, under):
        if not isinstance(node, dict):
            return
        if "$ref" in node and (under, node["$ref"]) not in seen:
            seen.add((under, node["$ref"]))
            yield from walk(schema["$defs"][node["$ref"].rpartition("/")[2]], under)
        for key, value in node.get("properties", {}).items():
            yield f"study {under}: {key}"
            yield from walk(value, key)
        others = [one for word in ("anyOf", "oneOf", "allOf") for one in node.get(word, ())]
        for other in (*others, node.get("items"), node.get("additionalProperties")):
            yield from walk(other, under)

    return walk(schema, "top")


def _catalogue(warehouse):
    with skywave.open(warehouse) as catalog:
        columns = catalog.sql(
            "select schema_name, table_name, column_name, data_type from duckdb_columns() "
            "where not internal"
        )
    for schema, table, column, kind in columns.itertuples(index=False):
        if schema == "history":
            yield f"table history.{table}"
        else:
            yield f"table {schema}.{table}: {column} {kind}"


def _json_keys(warehouse):
    first, second, third = sorted(file.stem for file in Path(warehouse, "runs").iterdir())
    asked = {
        "explain": ["explain", "--circuit", "paris", "--hour", "12", "--frequency", "15"],
        "verify": ["verify", second],
        "diff": ["diff", first, third],
        "runs": ["runs"],
        "tables": ["tables"],
        "tables NAME": ["tables", "snr"],
        "collisions": ["collisions"],
        "collisions --by": ["collisions", "--by", "broadcaster"],
        "suggest": ["suggest", "101", "--candidates", "1"],
        "predict": ["predict", *PLACES, "--hour", "12", "--frequency", "15"],
        "predict at MF": ["predict", *PLACES, "--hour", "0", "--frequency", "693kHz"],
    }
    for name, arguments in asked.items():
        with redirect_stdout(io.StringIO()) as printed:
            options = ["--format", "json", "--warehouse", str(warehouse)]
            application()([*arguments, *options], standalone_mode=False)
        yield from (f"json {name}: {key}" for key in _keys(json.loads(printed.getvalue())))


def _keys(value, above=""):
    if isinstance(value, list):
        yield from (key for item in value for key in _keys(item, above))
    elif isinstance(value, dict):
        for key, item in value.items():
            yield above + key
            if key not in BY_COLUMN and not key.endswith("_rows") and above.count(".") < 2:
                yield from _keys(item, f"{above}{key}.")


if __name__ == "__main__":
    print("\n".join(public_names(sys.argv[1])))
