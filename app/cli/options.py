"""The options that several commands share."""

from pathlib import Path
from typing import Annotated, Literal

from typer import Option

WarehouseOption = Annotated[
    Path | None,
    Option(
        "--warehouse",
        metavar="DIR",
        help="The warehouse. Else SKYWAVE_WAREHOUSE, else ./skywave-warehouse.",
    ),
]
# For commands that store nothing, so that a script can pass --warehouse to every command.
UnusedWarehouseOption = Annotated[Path | None, Option("--warehouse", hidden=True)]
MethodOption = Annotated[
    str | None, Option("--method", metavar="M", help="sg3, p533-14, p533-9, p1147-0 or p1147-4.")
]
Format = Literal["table", "csv", "json"]
FormatOption = Annotated[Format, Option("--format", help="How to print the result.")]
