"""`skywave antenna`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from skywave.cli.options import FormatOption, UnusedWarehouseOption
from skywave.cli.output import note, print_rows
from skywave.cli.written import antenna_keys
from skywave.formats.decimal_commas import values_of_flags

_ELEVATIONS_DEG = (5, 15, 30, 60, 90)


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
    from skywave.api.predict import checked
    from skywave.report.document import document, require_html
    from skywave.report.sections.antennas import pattern_of
    from skywave.schemas.errors import InputError
    from skywave.warehouse.files import write_whole

    # A study of one circuit reads the antenna, and any file that it names, as `run` would.
    keys = {
        "name": "antenna",
        "months": 1,
        "r12": 0,
        "circuits": [{"from": {"lat": 0, "lon": 0}, "to": {"lat": 1, "lon": 0}}],
        "tx_antenna": antenna_keys(model, "MODEL"),
        "frequencies_mhz": values_of_flags(frequency, "--frequency"),
    }
    study = checked(keys, lambda key: "--frequency" if key == "frequencies_mhz" else "MODEL")
    [first, *others] = study.tx_antenna or ()
    if others or first.model_fields_set != {"model"}:
        raise InputError("MODEL: give the antenna's type and sizes alone, not how it is installed.")
    pattern = pattern_of(first.model, sorted(set(study.frequencies_mhz or ())))
    if output:
        page = document(pattern["antenna"], {"antennas": {"patterns": [pattern]}}, borders=False)
        write_whole(require_html(output, "plot"), page)
    print_rows(
        ["frequency_mhz", "highest_dbi", "at_elevation_deg"]
        + [f"dbi_at_{degrees}_deg" for degrees in _ELEVATIONS_DEG],
        [
            [cut["frequency_mhz"], cut["gain_dbi"], cut["elevation_deg"]]
            + [cut["by_elevation"][degrees] for degrees in _ELEVATIONS_DEG]
            for cut in pattern["cuts"]
        ],
        format,
    )
    note(f"The plot is in {output.resolve()}" if output else "--output FILE.html plots it.")


COMMANDS = (antenna,)
