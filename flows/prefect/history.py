"""Reading back what Prefect has recorded of skywave's runs."""

from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from itertools import count, islice
from typing import Any

from prefect.client.orchestration import get_client
from prefect.client.schemas.filters import FlowFilter, FlowRunFilter, LogFilter
from prefect.client.schemas.objects import FlowRun
from prefect.client.schemas.sorting import FlowRunSort

from skywave.flows.prefect.orphans import close_orphans

_PAGE = 200  # The most that a server gives at a time.


def flow_runs(limit: int) -> list[FlowRun]:
    """The newest, oldest first. Those that are scheduled for later are left out."""
    close_orphans()
    ours = FlowFilter.model_validate({"name": {"any_": ["skywave-run", "skywave-monthly"]}})
    due = FlowRunFilter.model_validate({"expected_start_time": {"before_": datetime.now(UTC)}})
    with get_client(sync_client=True) as client:
        newest_first = FlowRunSort.EXPECTED_START_TIME_DESC
        found = _pages(
            client.read_flow_runs, flow_filter=ours, flow_run_filter=due, sort=newest_first
        )
        return list(islice(found, limit))[::-1]


def log_of(run: FlowRun) -> list[tuple[datetime, str | None, str]]:
    """Each line's time, its task if it has one, and its text."""
    ids = {"any_": [run.id]}
    with get_client(sync_client=True) as client:
        of_run = FlowRunFilter.model_validate({"id": ids})
        names = {one.id: one.name for one in _pages(client.read_task_runs, flow_run_filter=of_run)}
        lines = _pages(client.read_logs, log_filter=LogFilter.model_validate({"flow_run_id": ids}))
        return [(line.timestamp, names.get(line.task_run_id), line.message) for line in lines]


def _pages(read: Callable[..., list[Any]], **filters: Any) -> Iterator[Any]:
    for offset in count(step=_PAGE):
        yield from (page := read(**filters, limit=_PAGE, offset=offset))
        if len(page) < _PAGE:
            return
