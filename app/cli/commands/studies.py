"""`skywave init`, `check`, `convert` and `schema`."""

import json
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from skywave.cli.options import EncodingOption, MethodOption, UnusedWarehouseOption, WarehouseOption
from skywave.cli.output import say


def init(
    file: Annotated[Path, Argument(help="The study to write.")] = Path("study.yaml"),
    warehouse: UnusedWarehouseOption = None,
) -> None:
    """Write a commented study to start from."""
    from skywave.api import new_study

    _say_written(new_study.init(file))


def check(
    input: Annotated[Path, Argument(help="Anything that `run` takes.")],
    method: MethodOption = None,
    month: Annotated[
        str | None, Option(metavar="YYYY-MM", help="Check this month in place of the study's.")
    ] = None,
    encoding: EncodingOption = None,
    warehouse: WarehouseOption = None,
) -> None:
    """Find a study's faults, show how it was read and tell its size, without running it."""
    from skywave.api.check import check as check_study

    found = check_study(input, method=method, month=month, encoding=encoding, warehouse=warehouse)
    for line in found.lines:
        say(line)


def convert(
    input: Annotated[
        Path, Argument(help="A circuit list, or a file of ITURHFProp, VOACAP or ICEPAC.")
    ],
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="FILE", help="Write it here, not print it.")
    ] = None,
    encoding: EncodingOption = None,
    warehouse: UnusedWarehouseOption = None,
) -> None:
    """Give the study that another tool's input file amounts to."""
    from skywave.api import new_study

    text = new_study.convert(input, output, encoding=encoding)
    if output:
        _say_written(output)
    else:
        say(text.rstrip("\n"))


def schema(warehouse: UnusedWarehouseOption = None) -> None:
    """Print the JSON Schema of a study, for editors."""
    from skywave.formats.json_schema import study_schema

    say(json.dumps(study_schema(), indent=2))


def _say_written(file: Path) -> None:
    from skywave.catalog.explain.shell import quoted

    say(f"Wrote {file}\n\nNext:")
    for command in ("check", "run"):
        say(f"  skywave {command} {quoted(file)}")


COMMANDS = (init, check, convert, schema)
