"""`skywave schedule`."""

import signal
import sys
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from skywave.cli.options import WarehouseOption
from skywave.cli.output import note, say
from skywave.schemas.errors import InputError

FIRST_OF_THE_MONTH = "0 3 1 * *"


def schedule(
    study: Annotated[Path, Argument(help="A study, with `months: next` or `current` as a rule.")],
    cron: Annotated[
        str | None,
        Option(metavar="LINE", help=f"When to run, in UTC. The default is '{FIRST_OF_THE_MONTH}'."),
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
    from skywave.api.monthly import Monthly
    from skywave.schemas.values import Month
    from skywave.warehouse.store import Warehouse

    if once and cron is not None:
        raise InputError("--once runs now, so --cron would do nothing. Leave one of them out.")
    try:
        first = None if since is None else Month.parse(since)
    except ValueError as error:
        raise InputError(f"--since: {error}") from None
    monthly = Monthly(study, Warehouse.at(warehouse), month, direct, _announce, note)
    today = datetime.now(UTC).date()
    if once:
        monthly.once(first, today)
        return
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with suppress(KeyboardInterrupt):
            monthly.serve(FIRST_OF_THE_MONTH if cron is None else cron, first, today)
    finally:
        signal.signal(signal.SIGTERM, before)


def _announce(line: str) -> None:
    """At once, since a service's output goes to a pipe."""
    say(line)
    sys.stdout.flush()


COMMANDS = (schedule,)
