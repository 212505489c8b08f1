"""`skywave report`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from skywave.cli.options import WarehouseOption
from skywave.cli.output import say


def report(
    run: Annotated[
        str, Argument(metavar="[RUN]", help="An id from `skywave runs`, latest or previous.")
    ] = "latest",
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="FILE", help="Write it here, not in the warehouse."),
    ] = None,
    study: Annotated[
        str | None, Option(metavar="NAME", help="Count latest and previous within this study.")
    ] = None,
    warehouse: WarehouseOption = None,
) -> None:
    """Write a run's charts, maps and working as one HTML file."""
    from skywave.catalog.database.runs import find_run
    from skywave.report import write_report
    from skywave.warehouse.store import Warehouse

    store = Warehouse.at(warehouse)
    say(str(write_report(store, find_run(store, run, study), output).resolve()))


COMMANDS = (report,)
