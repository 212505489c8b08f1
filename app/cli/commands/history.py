"""`skywave history`."""

import signal
import time
from contextlib import suppress
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from skywave.cli.options import FormatOption, UnusedWarehouseOption
from skywave.cli.output import note, print_rows, say
from skywave.schemas.errors import InputError

if TYPE_CHECKING:
    from prefect.client.schemas.objects import FlowRun

_SEARCHED_RUNS = 2000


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
    """Show what Prefect has recorded of the runs, also of those that failed."""
    from skywave.flows.prefect.embedded import server_head_start
    from skywave.flows.prefect.server import prefect_api

    if ui:
        if run:
            raise InputError("--ui shows every run. Leave out --ui or the run.")
        _browse()
        return
    with server_head_start(), prefect_api():
        from skywave.flows.prefect.history import flow_runs, log_of

        runs = flow_runs(_SEARCHED_RUNS if run else limit)
        lines = log_of(_find(run, runs)) if run else None
    if lines is not None:
        rows = [(_time(moment), task, message) for moment, task, message in lines]
        if format != "table":
            print_rows(("time_utc", "task", "message"), rows, format)
            return
        for when, task, message in rows:
            say(f"{when}  {f'{task}: ' if task else ''}{message}")
    elif runs or format != "table":
        columns = ("id", "name", "state", "started_utc", "seconds", "message")
        print_rows(columns, [_row(one) for one in runs], format)
    else:
        note("Prefect has recorded no run yet. Runs made with --direct leave no history.")


def _row(run: "FlowRun") -> tuple[object, ...]:
    message = (run.state and run.state.message) or ""
    return (
        str(run.id)[-8:],  # The ids of one day begin alike.
        run.name,
        run.state_name,
        _time(run.start_time or run.expected_start_time),
        round(run.total_run_time.total_seconds(), 1),
        message.removeprefix("Flow run encountered an exception: ").partition("\n")[0],
    )


def _time(moment: datetime | None) -> str | None:
    return f"{moment.astimezone(UTC):%Y-%m-%d %H:%M:%S}" if moment else None


def _find(name: str, runs: list["FlowRun"]) -> "FlowRun":
    found = runs[-1:] if name == "latest" else [one for one in runs if str(one.id).endswith(name)]
    if len(found) != 1:
        raise InputError(f"'{name}' names {len(found) or 'no'} runs. `skywave history` lists them.")
    return found[0]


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
