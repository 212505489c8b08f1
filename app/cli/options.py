"""The options that several commands share."""

from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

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
METHOD_HELP = (
    "For HF: sg3, p533-14, p533-9, iturhfprop-14.2, or sg3-plus, which is not an ITU method. "
    "For LF and MF: p1147-0 or p1147-4."
)
MethodOption = Annotated[
    str | None,
    Option("--method", metavar="M", help=METHOD_HELP),
]
EncodingOption = Annotated[
    str | None,
    Option("--encoding", metavar="NAME", help="The code page of text that is not Unicode: gbk."),
]
RunArgument = Annotated[
    str, Argument(metavar="[RUN]", help="An id from `skywave runs`, latest or previous.")
]
PageOption = Annotated[
    Path | None,
    Option("--output", "-o", metavar="FILE", help="Write it here, not in the warehouse."),
]
Format = Literal["table", "csv", "json"]
FormatOption = Annotated[Format, Option("--format", help="How to print the result.")]
