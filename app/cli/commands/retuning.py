"""Commands that change a broadcast schedule, and write it out again."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Argument, Option

from skywave.cli.commands.coordination import ROWS_IN_A_TABLE, MonthOption, StudyOption
from skywave.cli.options import FormatOption, UnusedWarehouseOption, WarehouseOption
from skywave.cli.output import note, print_frame, say
from skywave.cli.stages import shown_stages

if TYPE_CHECKING:
    from skywave.api.retune import Retuning

SeasonArgument = Annotated[Path, Argument(metavar="STUDY", help="A study that has a schedule.")]
MoveOption = Annotated[
    list[str] | None,
    Option("--move", metavar="N=KHZ", help="Also move requirement N. It may be given many times."),
]
OutputOption = Annotated[
    Path,
    Option(
        "--output",
        "-o",
        metavar="FILE",
        help="The schedule to write: a workbook if it ends in .xlsx, CSV if in .csv, and "
        "otherwise HFCC's layout.",
    ),
]
Owner = Annotated[str | None, Option(metavar="CODE", help="Only the rows that have this code.")]


def whatif(
    study: SeasonArgument,
    move: MoveOption = None,
    month: MonthOption = None,
    format: FormatOption = "table",
    warehouse: UnusedWarehouseOption = None,
) -> None:
    """Tell which collisions a study's changes to its schedule end, begin or change."""
    from skywave.api import what_if
    from skywave.text import coordination as text

    collisions, rows = what_if.whatif(study, what_if.parse_moves(move or ()), month=month)
    if format != "table":
        return print_frame(collisions, format)
    print_frame(text.changed_rows(rows), format)
    say()
    if len(collisions):
        print_frame(text.changed_collisions(collisions), format)
        say()
    return say(text.changes_in_a_line(collisions))


def retune(
    moves: Annotated[
        int, Option("--moves", metavar="N", min=0, help="The most transmissions that may move.")
    ],
    output: OutputOption,
    administration: Owner = None,
    broadcaster: Owner = None,
    frequency_manager: Owner = None,
    count: Annotated[
        Literal["transmissions", "rows"], Option(help="What counts as one move.")
    ] = "transmissions",
    same_band: Annotated[
        bool, Option("--same-band", help="Keep each transmission in its present band.")
    ] = False,
    bcr_tolerance: Annotated[
        float,
        Option(metavar="POINTS", help="The most that a moved row's mean reliability may fall."),
    ] = 0.5,
    seed: Annotated[int, Option(metavar="N", min=0, help="The same seed repeats a search.")] = 0,
    study: StudyOption = None,
    month: MonthOption = None,
    format: FormatOption = "table",
    warehouse: WarehouseOption = None,
) -> None:
    """Choose new channels together, for the least total loss, and write the schedule."""
    with shown_stages() as progress:
        from skywave.api.retune import retune as search

        found = search(
            moves,
            output,
            warehouse=warehouse,
            study=study,
            month=month,
            administration=administration,
            broadcaster=broadcaster,
            frequency_manager=frequency_manager,
            count_rows=count == "rows",
            same_band=same_band,
            bcr_tolerance_pct=bcr_tolerance,
            seed=seed,
            progress=progress,
        )
    if format != "table":
        print_frame(found.moves, format)
    elif len(found.moves):
        _print_moves(found)
    for sentence in (*_findings(found), f"The schedule is in {output}."):
        (say if format == "table" else note)(sentence)


def _print_moves(found: "Retuning") -> None:
    from skywave.text import coordination as text

    print_frame(text.moves(found.moves.head(ROWS_IN_A_TABLE)), "table")
    if len(found.moves) > ROWS_IN_A_TABLE:
        say(f"These are the first {ROWS_IN_A_TABLE}. --format csv gives all {len(found.moves):,}.")
    say()
    print_frame(text.curve(found.moves, found.lost_before), "table")
    say()


def _findings(found: "Retuning") -> list[str]:
    told = [
        f"Transmissions with a new channel: {len(found.moves):,}. Rows changed: "
        f"{found.rows_changed:,}.",
        f"Collisions cost {found.lost_before:,.0f} point-minutes before, and "
        f"{found.lost_after:,.0f} after.",
    ]
    if found.lost_within:
        told.append(
            f"Transmissions that are booked twice cost themselves {found.lost_within:,.0f}, which "
            "no move ends. `skywave collisions --kind booked-twice` lists them."
        )
    if found.unplaced:
        told.append(
            "These rows ask for a band, and none of its channels suits them: "
            f"{', '.join(map(str, found.unplaced))}. `skywave suggest` tells why."
        )
    return told + ["No choice within these rules loses less."] * found.proven


def requirements(
    study: SeasonArgument,
    output: OutputOption,
    move: MoveOption = None,
    administration: Owner = None,
    broadcaster: Owner = None,
    frequency_manager: Owner = None,
    warehouse: UnusedWarehouseOption = None,
) -> None:
    """Write a study's schedule, with its changes, in HFCC's layout or as a workbook."""
    from skywave.api.what_if import parse_moves, write_requirements

    count = write_requirements(
        study,
        output,
        parse_moves(move or ()),
        administration=administration,
        broadcaster=broadcaster,
        frequency_manager=frequency_manager,
    )
    say(f"Rows written to {output}: {count:,}.")


COMMANDS = (whatif, retune, requirements)
