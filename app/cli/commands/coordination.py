"""Commands for a season's broadcast schedule."""

from typing import Annotated, Literal

from typer import Argument, Option

from skywave.cli.options import FormatOption, WarehouseOption
from skywave.cli.output import note, print_frame, print_query

ROWS_IN_A_TABLE = 30

StudyOption = Annotated[
    str | None, Option(metavar="NAME", help="The study. Else the schedule that was run last.")
]
MonthOption = Annotated[str | None, Option(metavar="YYYY-MM", help="Only this month.")]
Party = Annotated[str | None, Option(metavar="CODE", help="Only those that it suffers or causes.")]


def collisions(
    administration: Party = None,
    broadcaster: Party = None,
    frequency_manager: Party = None,
    requirement: Annotated[
        int | None, Option(metavar="N", help="Only those that it suffers or causes.")
    ] = None,
    by: Annotated[
        Literal["administration", "broadcaster", "frequency-manager"] | None,
        Option(help="Give totals for each, in place of the list."),
    ] = None,
    kind: Annotated[
        Literal["others", "own-organisation", "booked-twice"] | None,
        Option(help="Only those with others, within one organisation, or within one transmission."),
    ] = None,
    order: Annotated[
        Literal["loss", "reliability", "points", "margin", "overlap", "frequency"],
        Option(help="What to sort the list by. Loss is the point-minutes lost."),
    ] = "loss",
    study: StudyOption = None,
    month: MonthOption = None,
    limit: Annotated[
        int | None,
        Option(
            metavar="N", min=1, help=f"The most rows. Else {ROWS_IN_A_TABLE} in a table, or all."
        ),
    ] = None,
    format: FormatOption = "table",
    warehouse: WarehouseOption = None,
) -> None:
    """List a schedule's collisions, the costliest first."""
    from skywave.api.collisions import listed
    from skywave.catalog.coordination.collisions import newest_schedule
    from skywave.warehouse.store import Warehouse

    store, brief = Warehouse.at(warehouse), format == "table"
    name = newest_schedule(store, study, month).study_name
    given = {
        "administration": administration,
        "broadcaster": broadcaster,
        "frequency_manager": frequency_manager,
        "requirement": requirement,
    }
    with listed(store, name, month, given, by, kind, order, brief) as rows:
        [(total,)] = rows.count("*").fetchall()
        shown = min(limit or (ROWS_IN_A_TABLE if brief else total), total)
        print_query(rows.limit(shown), format)
    if shown < total:
        note(f"These are the first {shown:,} of {total:,} in {name}. --limit shows more.")
    elif not total:
        note(f"{name} has no such collisions.")


def suggest(
    requirement: Annotated[int, Argument(help="The requirement's number.")],
    candidates: Annotated[
        int, Option(metavar="N", help="How many of the likeliest channels to predict in full.")
    ] = 20,
    study: StudyOption = None,
    month: MonthOption = None,
    format: FormatOption = "table",
    warehouse: WarehouseOption = None,
) -> None:
    """Rank other channels for a broadcast, by its reliability and its harm to others."""
    from skywave.api.suggest import suggest as rank
    from skywave.text.coordination import suggestions

    ranked = rank(requirement, warehouse=warehouse, study=study, month=month, candidates=candidates)
    print_frame(suggestions(ranked) if format == "table" else ranked, format)


COMMANDS = (collisions, suggest)
