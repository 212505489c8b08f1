"""Shows how far a long job in several stages has come."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from skywave.cli.output import console, note

# A log gets a line for each stage only once the job has taken this long.
_QUIET_SECONDS = 15


@contextmanager
def shown_stages() -> Iterator[Callable[[str, int, int], None]]:
    """Gives a function to call with the stage, how much of it is done, and how much there is."""
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

    screen, started, logged = console(stderr=True), time.monotonic(), set[str]()
    columns = ("{task.description}", BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
    with Progress(*columns, console=screen, transient=True, disable=not screen.is_terminal) as bar:
        task = bar.add_task("Starting", total=None)

        def advance(stage: str, done: int, total: int) -> None:
            # A bar that is full would stop its clock, though further stages follow.
            bar.update(task, description=stage, completed=done, total=total + 1)
            slow = time.monotonic() - started > _QUIET_SECONDS
            if slow and not screen.is_terminal and stage not in logged:
                logged.add(stage)
                note(f"{stage}…")

        yield advance
