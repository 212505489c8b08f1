"""`skywave schedule`."""

import signal
import sys
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from skywave.cli.options import WarehouseOption
from skywave.cli.output import note, say


def schedule(
    study: Annotated[Path, Argument(help="A study, with `months: next` or `current` as a rule.")],
    cron: Annotated[
        str | None,
        Option(metavar="LINE", help="When to run, in UTC. The default is '0 3 1 * *'."),
    ] = None,
    once: Annotated[bool, Option("--once", help="Run now and exit, as from cron.")] = False,
    since: Annotated[
        str | None, Option(metavar="YYYY-MM", help="Fill in the missing months from this one on.")
    ] = None,
    month: Annotated[
        str | None, Option(metavar="M", help="In place of the study's: next, current or YYYY-MM.")
    ] = None,
    direct: Annotated[
        bool, Option("--direct", help="Make the tables without Prefect's tasks.")
    ] = False,
    warehouse: WarehouseOption = None,
) -> None:
    """Predict a study every month, and report what changed."""
    from skywave.api.monthly import schedule as run_monthly

    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with nullcontext() if once else suppress(KeyboardInterrupt):
            run_monthly(
                study,
                cron=cron,
                once=once,
                since=since,
                month=month,
                direct=direct,
                warehouse=warehouse,
                announce=_announce,
                tell=note,
            )
    finally:
        signal.signal(signal.SIGTERM, before)


def _announce(line: str) -> None:
    """At once, since a service's output goes to a pipe."""
    say(line)
    sys.stdout.flush()


COMMANDS = (schedule,)
