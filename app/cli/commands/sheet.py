"""`skywave sheet`."""

from typing import Annotated

from typer import Option

from skywave.cli.options import PageOption, RunArgument, WarehouseOption
from skywave.cli.output import say
from skywave.cli.written import numbers


def sheet(
    run: RunArgument = "latest",
    output: PageOption = None,
    month: Annotated[
        list[str] | None, Option(metavar="M", help="Only this month. The default is a page each.")
    ] = None,
    time_zone: Annotated[
        str | None, Option(metavar="ZONE", help="Add local time, such as Africa/Juba or UTC+2.")
    ] = None,
    frequency: Annotated[
        list[str] | None, Option(metavar="MHZ,…", help="Use only these of the run's frequencies.")
    ] = None,
    station: Annotated[
        list[str] | None, Option(metavar="NAME", help="Only this station's links. May be repeated.")
    ] = None,
    r12: Annotated[
        float | None,
        Option(
            metavar="N", help="One of the run's sunspot numbers. The default is the middle one."
        ),
    ] = None,
    grade: Annotated[
        str | None,
        Option(metavar="NAME", help="The grade of service. The default is the main one."),
    ] = None,
    study: Annotated[
        str | None, Option(metavar="NAME", help="Count latest and previous within this study.")
    ] = None,
    warehouse: WarehouseOption = None,
) -> None:
    """Write the operators' sheet: each link's frequency and fallback by hour, ready to print."""
    from skywave.api.pages import write_sheet

    written = write_sheet(
        output,
        run=run,
        study=study,
        months=month or (),
        stations=station or (),
        frequencies_mhz=numbers(frequency or [], "--frequency", "3.2,4.9,7.9"),
        r12=r12,
        grade=grade,
        time_zone=time_zone,
        warehouse=warehouse,
    )
    say(str(written.resolve()))


COMMANDS = (sheet,)
