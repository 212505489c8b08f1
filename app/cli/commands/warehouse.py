"""Commands that take runs out of a warehouse, bring them in, and remove them."""

from datetime import datetime
from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Option

from skywave.cli.options import WarehouseOption
from skywave.cli.output import note, say
from skywave.cli.written import numbers


def _for_maps(metavar: str, help: str) -> Any:
    return Option(metavar=metavar, help=help, rich_help_panel="Maps, in GeoJSON or KML")


def export(
    output: Annotated[
        Path,
        Argument(
            help="A new folder, or a file that ends in .xlsx, .zip, .csv, .parquet, .geojson "
            "or .kml."
        ),
    ],
    run: Annotated[str, Option("--run", metavar="RUN", help="The run to write.")] = "latest",
    circuit: Annotated[
        str | None, Option(metavar="C", help="Only this circuit, and the rows behind it.")
    ] = None,
    table: Annotated[
        list[str] | None, Option(metavar="NAME", help="Only this table or view. May be repeated.")
    ] = None,
    format: Annotated[
        Literal["csv", "parquet", "xlsx", "archive", "geojson", "kml"] | None,
        Option("--format", help="Else as the name ends. A folder is of CSV files."),
    ] = None,
    study: Annotated[
        str | None, Option(metavar="NAME", help="Count latest and previous within this study.")
    ] = None,
    all_months: Annotated[
        bool, Option("--all-months", help="Add the months of the study's other runs.")
    ] = False,
    area: Annotated[str | None, _for_maps("NAME", "Only this area.")] = None,
    quantity: Annotated[
        str | None, _for_maps("NAME", "Such as snr_db. The default is the reliability.")
    ] = None,
    month: Annotated[str | None, _for_maps("M", "The default is the run's first.")] = None,
    r12: Annotated[float | None, _for_maps("N", "The default is the run's middle one.")] = None,
    hour: Annotated[
        int | None, _for_maps("H", "UTC. The default is nearest the transmitter's noon.")
    ] = None,
    frequency: Annotated[
        float | None, _for_maps("MHZ", "The default is the best one at each place.")
    ] = None,
    grade: Annotated[str | None, _for_maps("NAME", "The default is the main grade.")] = None,
    levels: Annotated[
        str | None, _for_maps("N,…", "Where the contours lie, such as 50,70,90.")
    ] = None,
    warehouse: WarehouseOption = None,
) -> None:
    """Write a run as CSV, Parquet, a workbook, an archive, or a map for QGIS or Google Earth."""
    from skywave.api.export import export as export_run

    done = export_run(
        output,
        run=run,
        circuit=circuit,
        tables=table or (),
        format=format,
        warehouse=warehouse,
        study=study,
        all_months=all_months,
        area=area,
        quantity=quantity,
        month=month,
        r12=r12,
        hour_utc=hour,
        frequency_mhz=frequency,
        grade=grade,
        levels=numbers([levels] if levels else [], "--levels", "50,70,90"),
    )
    held = done.tables[0] if len(done.tables) == 1 else f"{len(done.tables)} tables"
    whose = f"run {done.run_id}" + (" and its study's other months" if all_months else "")
    say(f"Wrote {'a map' if done.maps else held} of {whose} to {done.path}")
    for shown in done.maps:
        say(f"  {shown}")
    say(f"Fingerprint: {done.fingerprint}")


def import_(
    archive: Annotated[Path, Argument(help="An archive made by `skywave export run.zip`.")],
    warehouse: WarehouseOption = None,
) -> None:
    """Verify the run in an archive, and add it to the warehouse."""
    from skywave.api.import_run import import_run

    done = import_run(archive, warehouse=warehouse)
    outcome = "is verified and imported" if done.new else "is in the warehouse already"
    say(f"Run {done.run_id} of {done.study} {outcome}.")
    say(f"Fingerprint: {done.fingerprint}")
    for remark in done.notes:
        say(remark)


def prune(
    runs: Annotated[
        list[str] | None,
        Argument(metavar="[RUN]...", help="The runs to remove. With none, only unused files go."),
    ] = None,
    superseded: Annotated[
        bool, Option("--superseded", help="Choose the runs that newer ones replace in every month.")
    ] = False,
    before: Annotated[
        datetime | None,
        Option(
            formats=["%Y-%m-%d"],
            metavar="YYYY-MM-DD",
            help="Choose the runs published before this day. With --superseded, both must hold.",
        ),
    ] = None,
    dry_run: Annotated[bool, Option("--dry-run", help="Only say what would go.")] = False,
    warehouse: WarehouseOption = None,
) -> None:
    """Remove chosen runs, and the files that no run uses."""
    from skywave.api.prune import prune as prune_runs
    from skywave.text.layout import counted

    done = prune_runs(
        *runs or (),
        superseded=superseded,
        before=before.date() if before else None,
        dry_run=dry_run,
        warehouse=warehouse,
    )
    verb = "Would remove" if dry_run else "Removed"
    for run_id in done.run_ids:
        say(f"{verb} run {run_id}")
    say(
        f"{verb} {counted(len(done.run_ids), 'run')} and {counted(done.files, 'unused file')} "
        f"({done.bytes / 1e6:,.1f} MB)."
    )
    for run_id in done.spared:
        note(
            f"Run {run_id} stays: the run that hides it may be from another file of that name. "
            f"To remove it all the same, use `skywave prune {run_id}`."
        )
    if done.kept_because:
        note(f"Unused files stay for now, since {done.kept_because}. Prune again later.")


COMMANDS = (export, import_, prune)
