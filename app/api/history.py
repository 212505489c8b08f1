"""What Prefect has recorded of the runs."""

from datetime import UTC, datetime
from typing import TYPE_CHECKING

import pandas as pd

from skywave.flows.prefect.embedded import server_head_start
from skywave.flows.prefect.server import prefect_api
from skywave.schemas.errors import InputError

if TYPE_CHECKING:
    from prefect.client.schemas.objects import FlowRun

_SEARCHED_RUNS = 2000


def history(run: str | None = None, *, limit: int = 20) -> pd.DataFrame:
    """Prefect's newest runs, oldest first, as `skywave history` lists them.

    With `run`, which is an id from that list or "latest", it gives that run's log.
    """
    with server_head_start(), prefect_api():
        from skywave.flows.prefect.history import flow_runs, log_of

        if run is None:
            columns = ["id", "name", "state", "started_utc", "seconds", "message"]
            return pd.DataFrame(map(_row, flow_runs(limit)), columns=columns)
        lines = log_of(_find(run, flow_runs(_SEARCHED_RUNS)))
    rows = [(_time(moment), task or "", message) for moment, task, message in lines]
    return pd.DataFrame(rows, columns=["time_utc", "task", "message"])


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
