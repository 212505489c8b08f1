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
    circuit: Annotated[
        list[str] | None, Option(metavar="NAME", help="Keep to this circuit. May be repeated.")
    ] = None,
    area: Annotated[
        list[str] | None, Option(metavar="NAME", help="Keep to this area. May be repeated.")
    ] = None,
    month: Annotated[
        list[str] | None,
        Option(metavar="M", help="Keep to this month, or to a range such as nov..feb."),
    ] = None,
    against: Annotated[
        str | None, Option(metavar="RUN", help="Set this other run on one chart with it.")
    ] = None,
    borders: Annotated[bool, Option(help="Whether the maps have countries' borders.")] = True,
    warehouse: WarehouseOption = None,
) -> None:
    """Write a run's charts, maps and working as one HTML file."""
    from skywave.catalog.database.runs import find_run
    from skywave.report import write_report
    from skywave.warehouse.store import Warehouse

    store = Warehouse.at(warehouse)
    written = write_report(
        store,
        find_run(store, run, study),
        output,
        circuits=circuit or (),
        areas=area or (),
        months=month or (),
        against=None if against is None else find_run(store, against, study),
        borders=borders,
    )
    say(str(written.resolve()))


COMMANDS = (report,)
