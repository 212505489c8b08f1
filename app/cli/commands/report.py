"""`skywave report`."""

from typing import Annotated

from typer import Option

from skywave.cli.options import PageOption, RunArgument, WarehouseOption
from skywave.cli.output import say
from skywave.cli.stages import shown_stages

PartyOption = Annotated[
    str | None, Option(metavar="CODE", help="Write a broadcast season's report for this party.")
]


def report(
    run: RunArgument = "latest",
    output: PageOption = None,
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
    administration: PartyOption = None,
    broadcaster: PartyOption = None,
    frequency_manager: PartyOption = None,
    borders: Annotated[bool, Option(help="Whether the maps have countries' borders.")] = True,
    warehouse: WarehouseOption = None,
) -> None:
    """Write a run's charts, maps and working as one HTML file."""
    from skywave.api.pages import write_report

    with shown_stages() as progress:
        written = write_report(
            output,
            run=run,
            study=study,
            circuits=circuit or (),
            areas=area or (),
            months=month or (),
            against=against,
            administration=administration,
            broadcaster=broadcaster,
            frequency_manager=frequency_manager,
            borders=borders,
            warehouse=warehouse,
            progress=progress,
        )
    say(str(written.resolve()))


COMMANDS = (report,)
