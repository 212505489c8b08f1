"""`skywave init`, `check`, `convert` and `schema`."""

import json
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from skywave.cli.options import EncodingOption, MethodOption, UnusedWarehouseOption, WarehouseOption
from skywave.cli.output import say
from skywave.schemas.errors import InputError

_TEMPLATE = Path(__file__).parents[2] / "template.yaml"


def init(
    file: Annotated[Path, Argument(help="The study to write.")] = Path("study.yaml"),
    warehouse: UnusedWarehouseOption = None,
) -> None:
    """Write a commented study to start from."""
    _write_new(file, _TEMPLATE.read_text(encoding="utf-8"))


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
    from skywave.formats.code_pages import reading_in
    from skywave.formats.studies import load_study

    with reading_in(encoding):
        study = load_study(input, method, month).study

    from skywave.flows.planning import plan
    from skywave.flows.planning.size import bytes_text, require_room, size_of
    from skywave.schemas.emissions import EMISSIONS
    from skywave.text.preview import preview
    from skywave.warehouse.store import Warehouse

    planned = plan(study)
    size = size_of(planned)
    require_room(size, Warehouse.at(warehouse).root)
    say(f"{study.name} is valid.")
    say(f"Months: {', '.join(map(str, planned.months))}")
    for number in study.sunspots.numbers if study.sunspots else ():
        kind = "forecast" if number.forecast else "observed"
        say(f"R12 of {number.month}: {number.r12:g}, {kind}, from {number.source}")
    for name in sorted({name for demand in study.demands for _, name in demand.setup.emissions}):
        say(f"Emission {name}: {EMISSIONS[name].about}")
    say(f"Predictions: {size.predictions:,}")
    if size.scanned:
        say(f"Further predictions, to find the lowest usable frequency (LUF): {size.scanned:,}")
    say(f"Disk: about {bytes_text(size.bytes)}")
    for line in preview(study):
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
    from skywave.formats.convert import study_text

    if output:
        _write_new(output, study_text(input, output.parent, encoding))
    else:
        say(study_text(input, Path(), encoding).rstrip("\n"))


def schema(warehouse: UnusedWarehouseOption = None) -> None:
    """Print the JSON Schema of a study, for editors."""
    from skywave.formats.json_schema import study_schema

    say(json.dumps(study_schema(), indent=2))


def _write_new(file: Path, text: str) -> None:
    from skywave.catalog.explain.shell import quoted

    try:
        with file.open("x", encoding="utf-8") as opened:
            opened.write(text)
    except FileExistsError:
        raise InputError(f"{file} exists, and is left as it is. Give another name.") from None
    except OSError as error:
        raise InputError(f"{file} cannot be written: {error.strerror}. Check its folder.") from None
    say(f"Wrote {file}\n\nNext:")
    for command in ("check", "run"):
        say(f"  skywave {command} {quoted(file)}")


COMMANDS = (init, check, convert, schema)
