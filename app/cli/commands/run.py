"""`skywave run`."""

import shlex
import time
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from skywave.cli.options import MethodOption, WarehouseOption
from skywave.cli.output import console, print_rows, say

if TYPE_CHECKING:
    from skywave.api.run import RunResult


def run(
    input: Annotated[
        Path | None,
        Argument(help="A study, a circuit list or another tool's input. Else the example."),
    ] = None,
    method: MethodOption = None,
    month: Annotated[
        str | None, Option(metavar="YYYY-MM", help="Predict this month in place of the study's.")
    ] = None,
    direct: Annotated[
        bool, Option("--direct", help="Make the same tables without Prefect.")
    ] = False,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run the partitions on this Dask scheduler.")
    ] = None,
    warehouse: WarehouseOption = None,
) -> None:
    """Predict a study, and store every step."""
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    from skywave.flows.children import head_start

    started, screen = time.monotonic(), console(stderr=True)
    columns = ("{task.description}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    bar = Progress(*columns, console=screen, transient=True, disable=not screen.is_terminal)
    with bar, nullcontext() if scheduler else head_start():
        task = bar.add_task("Starting" if direct else "Starting Prefect", total=None)

        def advance(done: int, total: int) -> None:
            bar.update(task, description="Predicting", completed=done, total=total)

        from skywave.api.run import run as run_study

        result = run_study(
            input,
            warehouse=warehouse,
            method=method,
            month=month,
            direct=direct,
            scheduler=scheduler,
            progress=advance,
        )
    _print_result(result, time.monotonic() - started, warehouse)


def _print_result(result: "RunResult", seconds: float, warehouse: Path | None) -> None:
    from skywave.catalog.summary import summaries
    from skywave.warehouse.store import Warehouse

    say(f"{result.study}: {result.predictions:,} predictions by {result.method} in {seconds:.1f} s")
    say(f"Run {result.run_id} is in {result.warehouse}")
    say(f"Tables: {len(result.computed)} computed, {len(result.reused)} reused")
    if result.computed and result.reused:
        say(f"Computed: {', '.join(result.computed)}")

    where = f" --warehouse {shlex.quote(str(warehouse))}" if warehouse else ""
    next_steps = []
    for summary in summaries(Warehouse(result.warehouse), result.run_id):
        say()
        print_rows(summary.columns, summary.rows)
        if summary.more_rows:
            say(f"… and {summary.more_rows:,} more")
        next_steps.append(f'skywave sql "from {summary.view} limit 10"')
    say("\nNext:")
    for command in (*next_steps[:3], "skywave tables", "skywave report"):
        say(f"  {command}{where}")


COMMANDS = (run,)
