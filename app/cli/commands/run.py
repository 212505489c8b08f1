"""`skywave run`."""

import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from skywave.cli.options import EncodingOption, MethodOption, WarehouseOption
from skywave.cli.output import console, note, print_rows, say

if TYPE_CHECKING:
    from collections.abc import Iterator

    from skywave.catalog.summaries import Summary
    from skywave.warehouse.manifest import Manifest
    from skywave.warehouse.store import Warehouse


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
    encoding: EncodingOption = None,
    warehouse: WarehouseOption = None,
) -> None:
    """Predict a study, and store every step."""
    from concurrent.futures import Future, ThreadPoolExecutor

    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    from skywave.flows.prefect.embedded import server_head_start
    from skywave.flows.workers.children import head_start

    started, screen = time.monotonic(), console(stderr=True)
    columns = ("{task.description}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    bar = Progress(*columns, console=screen, transient=True, disable=not screen.is_terminal)
    with bar, head_start() if direct else server_head_start(), ThreadPoolExecutor(1) as aside:
        task = bar.add_task("Starting" if direct else "Starting Prefect", total=None)

        def advance(done: int, total: int) -> None:
            bar.update(task, description="Predicting", completed=done, total=total)

        from skywave.api.run import run_loaded
        from skywave.catalog.summaries import summaries
        from skywave.formats.code_pages import reading_in
        from skywave.formats.studies import load_study
        from skywave.warehouse.store import Warehouse

        with reading_in(encoding):
            loaded, store = load_study(input, method, month), Warehouse.at(warehouse)
        found: dict[str, Future[Iterator[Summary]]] = {}

        def sum_up(run: "Manifest") -> None:
            found[run.run_id] = aside.submit(summaries, store, run)

        asked = (input, method, month)
        published = run_loaded(loaded, store, direct, advance, scheduler, asked, sum_up)
    _print_run(store, published, time.monotonic() - started)
    _print_findings(store, published, found[published.run_id].result(), warehouse)


def _print_run(store: "Warehouse", run: "Manifest", seconds: float) -> None:
    from skywave.api.run import result_of
    from skywave.schemas.methods import declared
    from skywave.text.layout import counted

    result, method = result_of(run, store), declared(run.method)
    predictions = counted(result.predictions, "prediction")
    say(f"{result.study}: {predictions} by {method} in {seconds:.1f} s")
    say(f"Run {result.run_id} is in {result.warehouse}")
    say(f"Fingerprint: {run.fingerprint}")
    _say_what_it_replaces(store, run)
    say(f"Tables: {len(result.computed)} computed, {len(result.reused)} reused")
    if result.computed and result.reused:
        say(f"Computed: {', '.join(result.computed)}")


def _print_findings(
    store: "Warehouse", run: "Manifest", summaries: "Iterator[Summary]", named: Path | None
) -> None:
    from skywave.catalog.explain.shell import quoted
    from skywave.catalog.summaries import sample_prediction

    queries = []
    for summary in summaries:
        say()
        print_rows(summary.columns, summary.rows)
        if summary.more_rows:
            say(f"… and {summary.more_rows:,} more")
        if summary.key:
            say(summary.key)
        queries.append(f'sql "from {summary.view} limit 10"')
    commands = ["report", *(["collisions"] if "requirements" in run.columns else [])]
    if sample := sample_prediction(store, run):
        flags = (f"--{name} {quoted(value)}" for name, value in sample.items())
        commands.append(f"explain {' '.join(flags)}")
    say("\nNext:")
    for command in (*commands, *list(dict.fromkeys(queries))[:3], "tables"):
        say(f"  skywave {command}{f' --warehouse {quoted(named)}' if named else ''}")


def _say_what_it_replaces(store: "Warehouse", run: "Manifest") -> None:
    from skywave.catalog.database.runs import runs_replaced_by

    for old, months in runs_replaced_by(store, run):
        say(
            f"It replaces run {old.run_id} of {old.study_name} for {', '.join(months)}. "
            "That run stays in `history`."
        )
        if old.origin and run.origin and old.origin != run.origin:
            note(
                f"Warning: run {old.run_id} came from another file of the same name, and the plain "
                "views now hide it. To see both, rename one file and run it again."
            )


COMMANDS = (run,)
