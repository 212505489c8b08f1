"""`skywave history`."""

import signal
import time
from contextlib import suppress
from typing import Annotated

from typer import Argument, Option

from skywave.cli.options import FormatOption, UnusedWarehouseOption
from skywave.cli.output import note, print_frame, say
from skywave.schemas.errors import InputError


def history(
    run: Annotated[
        str | None, Argument(help="Show the log of this run: its id in the list, or latest.")
    ] = None,
    ui: Annotated[
        bool, Option("--ui", help="Serve Prefect's web interface on this machine, until Ctrl-C.")
    ] = False,
    limit: Annotated[int, Option(metavar="N", min=1, help="How many runs to list.")] = 20,
    format: FormatOption = "table",
    warehouse: UnusedWarehouseOption = None,
) -> None:
    """Show what Prefect has recorded of the runs."""
    if ui and run:
        raise InputError("--ui shows every run. Leave out --ui or the run.")
    if ui:
        _browse()
        return
    from skywave.flows.prefect.embedded import server_head_start

    with server_head_start():
        from skywave.api.history import history as recorded

        rows = recorded(run, limit=limit)
    if run and format == "table":
        for when, task, message in rows.itertuples(index=False):
            say(f"{when}  {task}{': ' if task else ''}{message}")
    elif len(rows) or format != "table":
        print_frame(rows, format)
    else:
        note("Prefect has recorded no run yet. Runs made with --direct leave no history.")


def _browse() -> None:
    from skywave.flows.prefect.orphans import close_orphans
    from skywave.flows.prefect.server import prefect_api

    with prefect_api("browsing") as embedded:
        from prefect.settings import get_current_settings

        close_orphans()
        settings = get_current_settings()
        if not embedded:
            note(f"The history is on your own Prefect server: {settings.ui_url}")
            return
        assert settings.api.url and settings.api.auth_string
        note(f"Open {settings.api.url.removesuffix('/api')} and give this password:")
        note(f"  {settings.api.auth_string.get_secret_value()}\nCtrl-C stops the server.")
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with suppress(KeyboardInterrupt):
            while True:
                time.sleep(60)


COMMANDS = (history,)
