"""`skywave antenna`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from skywave.cli.options import FormatOption, UnusedWarehouseOption
from skywave.cli.output import note, print_frame
from skywave.cli.written import antenna_keys
from skywave.formats.decimal_commas import values_of_flags


def antenna(
    model: Annotated[
        str,
        Argument(
            metavar="MODEL", help="dipole, 'HR 4/4/0.5', a file, or '{type: dipole, height_m: 9}'."
        ),
    ],
    frequency: Annotated[list[str], Option(metavar="MHZ,…", help="The frequencies to plot.")],
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="FILE", help="Plot the pattern in this HTML file."),
    ] = None,
    format: FormatOption = "table",
    warehouse: UnusedWarehouseOption = None,
) -> None:
    """Show an antenna's gain along its beam, and plot its pattern."""
    from skywave.api.antenna import antenna as gains

    frequencies = values_of_flags(frequency, "--frequency")
    print_frame(gains(antenna_keys(model, "MODEL"), frequencies, output), format)
    note(f"The plot is in {output.resolve()}" if output else "--output FILE.html plots it.")


COMMANDS = (antenna,)
