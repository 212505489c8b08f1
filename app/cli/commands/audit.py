"""Commands that show where a number came from, that a run is intact, and what has changed."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Exit, Option

from skywave.cli.options import WarehouseOption
from skywave.cli.output import note, say
from skywave.schemas.errors import InputError

TextOrJson = Annotated[Literal["text", "json"], Option("--format", help="How to print the result.")]


def explain(
    circuit: Annotated[str | None, Option(metavar="C", help="The circuit's name.")] = None,
    hour: Annotated[int | None, Option(metavar="H", help="The hour, in UTC.")] = None,
    frequency: Annotated[float | None, Option(metavar="MHZ", help="The frequency, in MHz.")] = None,
    month: Annotated[
        str | None, Option(metavar="YYYY-MM", help="The month, if there are several.")
    ] = None,
    r12: Annotated[
        float | None, Option("--r12", metavar="R", help="R12, if there are several.")
    ] = None,
    study: Annotated[
        str | None, Option(metavar="NAME", help="The study, if there are several.")
    ] = None,
    run: Annotated[
        str | None, Option("--run", metavar="RUN", help="Look in this run, not in the newest.")
    ] = None,
    table: Annotated[
        str | None, Option(metavar="NAME", help="Start from this table or view, not a prediction.")
    ] = None,
    where: Annotated[
        list[str] | None, Option(metavar="COLUMN=VALUE", help="Choose the row. May be repeated.")
    ] = None,
    every_row: Annotated[
        bool, Option("--all", help="Show every row of the tables that are summed up.")
    ] = False,
    formula: Annotated[
        list[str] | None,
        Option(metavar="COLUMN", help="Show this value's formula and numbers. May be repeated."),
    ] = None,
    workbook: Annotated[
        Path | None,
        Option(metavar="FILE.xlsx", help="Write the prediction as a workbook of live formulas."),
    ] = None,
    format: TextOrJson = "text",
    warehouse: WarehouseOption = None,
) -> None:
    """Show how one result came about, down to the control points."""
    from skywave.catalog.explain import explain as explain_row
    from skywave.catalog.own.explaining import explain_own
    from skywave.text.explanation import explanation_text, opening_lines
    from skywave.text.formulas import formulas_text
    from skywave.text.own_row import own_row_text
    from skywave.warehouse.store import Warehouse

    asked: dict[str, Any] = {
        "circuit": circuit, "hour": hour, "frequency": frequency, "month": month, "r12": r12,
        "table": table, "where": _columns_and_values(where or ()), "study": study, "run": run,
    }  # fmt: skip
    if own := explain_own(Warehouse.at(warehouse), **asked):
        if formula or workbook:
            raise InputError(
                f"{table} is the study's own table, whose formula is its query. Leave out "
                "--formula and --workbook to see it."
            )
        say(_json(own.as_json()) if format == "json" else own_row_text(own, every_row))
        return
    found = explain_row(Warehouse.at(warehouse), **asked)
    if format == "json":
        text = _json(found.as_json(formula or ()))
    elif formula:
        text = formulas_text(found, formula, every_row)
    elif workbook:
        text = "\n".join(opening_lines(found))
    else:
        text = explanation_text(found, every_row)
    if workbook:
        from skywave.formats.writers.prediction_workbook import write_prediction_workbook

        count = write_prediction_workbook(found, workbook)
    say(text)
    if workbook:
        note(f"Wrote {workbook}, with {count:,} live formulas.")


def _columns_and_values(conditions: Iterable[str]) -> dict[str, str]:
    values: dict[str, str] = {}
    for condition in conditions:
        column, equals, value = condition.partition("=")
        if not equals:
            raise InputError(f"--where {condition}: write COLUMN=VALUE, such as layer=F2.")
        if values.setdefault(column.strip(), value) != value:
            raise InputError(f"--where gives {column} two values. Explain one row at a time.")
    return values


def verify(
    runs: Annotated[
        list[str] | None, Argument(metavar="[RUN]...", help="The runs to check. With none, all.")
    ] = None,
    recompute: Annotated[
        bool, Option("--recompute", help="Also repeat each run from its manifest, and compare.")
    ] = False,
    every_row: Annotated[
        bool, Option("--every-row", help="Work every path of a large run again, not a sample.")
    ] = False,
    input: Annotated[
        Path | None,
        Option(metavar="FILE", help="Also tell whether the run was made from this study or list."),
    ] = None,
    format: TextOrJson = "text",
    warehouse: WarehouseOption = None,
) -> None:
    """Check that runs are intact, and work their tables again."""
    from skywave.api.verify import verify as verify_runs
    from skywave.text.verification import verification_text
    from skywave.warehouse.store import Warehouse

    found = verify_runs(Warehouse.at(warehouse), runs or (), recompute, every_row, input)
    say(_json(found.as_json()) if format == "json" else verification_text(found))
    if not found.ok:
        raise Exit(1)


def diff(
    before: Annotated[str, Argument(help="A run's id, its start or end, latest or previous.")],
    after: Annotated[str, Argument(help="The run to compare with it.")],
    view: Annotated[
        str | None, Option(metavar="NAME", help="Compare only this wide view, and list its rows.")
    ] = None,
    limit: Annotated[int, Option(metavar="N", help="The most rows in any list.")] = 10,
    format: TextOrJson = "text",
    warehouse: WarehouseOption = None,
) -> None:
    """Tell what differs between two runs, and by how much."""
    from skywave.catalog.database.runs import find_run
    from skywave.catalog.diff import diff as diff_runs
    from skywave.text.difference import difference_text
    from skywave.warehouse.store import Warehouse

    store = Warehouse.at(warehouse)
    found = diff_runs(
        store, find_run(store, before), find_run(store, after), view=view, limit=limit
    )
    say(_json(found.as_json()) if format == "json" else difference_text(found))


def _json(value: Any) -> str:
    return json.dumps(value, indent=1, default=str)


COMMANDS = (explain, verify, diff)
