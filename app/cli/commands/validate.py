"""`skywave validate`."""

from decimal import Decimal
from pathlib import Path
from typing import Annotated

from typer import Argument

from skywave.cli.options import FormatOption, MethodOption, UnusedWarehouseOption
from skywave.cli.output import note, print_rows, say


def validate(
    file: Annotated[
        Path,
        Argument(help="A study that has `measurements`, or ITU-R's Data Bank D1 as published."),
    ],
    method: MethodOption = None,
    format: FormatOption = "table",
    warehouse: UnusedWarehouseOption = None,
) -> None:
    """Score a method against measured field strengths."""
    from skywave.api.accuracy import errors_of, measured_study, scores
    from skywave.schemas.methods import declared

    study = measured_study(file, method)
    errors = errors_of(study)
    if format == "table":
        say(f"{declared(study.hf_method.name)}: predicted minus measured field strength\n")
    table = scores(errors)
    rows = (
        [band, count, *(Decimal(f"{value:.2f}") if count else None for value in statistics)]
        for band, count, *statistics in table.itertuples(index=False)
    )
    print_rows(list(table.columns), rows, format)
    if unpredicted := errors["error_db"].isna().sum():
        note(f"No mode counts for {unpredicted} of the {len(errors):,} values. They are left out.")


COMMANDS = (validate,)
