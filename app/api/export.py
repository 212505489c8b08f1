"""Writing a run out, for other programs and other warehouses."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import duckdb

from skywave.catalog.coverage.features import layers_of
from skywave.catalog.coverage.frames import Wish
from skywave.catalog.database.connect import bounded_connection
from skywave.catalog.database.runs import find_run
from skywave.catalog.export.all_months import AllMonths
from skywave.catalog.export.run_tables import Extract
from skywave.catalog.views.choosing import chosen_months
from skywave.catalog.views.one_run import OneRun
from skywave.formats.writers import new_output
from skywave.formats.writers.files import write_csv, write_parquet
from skywave.formats.writers.geographic import KML_WIDEST_DEG, write_geojson, write_kml
from skywave.formats.writers.workbook import write_workbook
from skywave.schemas.errors import InputError, SkywaveError, suggest
from skywave.warehouse.archive import pack, require_intact
from skywave.warehouse.store import Warehouse

_SUFFIXES = {
    "csv": ".csv",
    "parquet": ".parquet",
    "xlsx": ".xlsx",
    "archive": ".zip",
    "geojson": ".geojson",
    "kml": ".kml",
}
_SHORTER_SHEETS = "Choose a --circuit or smaller tables with --table, or write CSV or Parquet."


@dataclass(frozen=True)
class Exported:
    """`maps` has a sentence for each area, and for the circuits, in a GeoJSON or KML file."""

    run_id: str
    path: Path
    tables: tuple[str, ...]
    maps: tuple[str, ...] = ()
    fingerprint: str = ""


def export(
    output: str | os.PathLike[str],
    *,
    run: str = "latest",
    circuit: str | None = None,
    tables: Sequence[str] = (),
    format: str | None = None,
    warehouse: str | os.PathLike[str] | None = None,
    study: str | None = None,
    all_months: bool = False,
    area: str | None = None,
    quantity: str | None = None,
    month: str | None = None,
    r12: float | None = None,
    hour_utc: int | None = None,
    frequency_mhz: float | None = None,
    grade: str | None = None,
    levels: Sequence[float] = (),
) -> Exported:
    """Write a run to a new file or folder, as `skywave export` does.

    `format` is csv, parquet, xlsx, archive, geojson or kml; else the end of the name tells, and a
    folder is of CSV files. `circuit` keeps one circuit and the rows behind it, and `tables` only
    those tables. `all_months` adds the months of the study's other runs. The arguments from `area`
    on choose what a GeoJSON or KML file shows.
    """
    target, source = Path(output).expanduser(), Warehouse.at(warehouse)
    form = _format_of(target, format)
    manifest = find_run(source, run, study)
    done = Exported(manifest.run_id, target, (), fingerprint=manifest.fingerprint)
    wish = Wish(quantity, r12, hour_utc, frequency_mhz, grade)
    if form in ("geojson", "kml"):
        if tables or all_months:
            raise InputError("A map shows one month. Leave out --table and --all-months.")
        months = chosen_months([] if month is None else [month], manifest.months)
        if month is not None and len(months) > 1:
            raise InputError(f"--month: a map shows one month. Use one of: {', '.join(months)}.")
        with new_output(target) as file, OneRun.open(source, manifest, months) as one:
            widest_deg = KML_WIDEST_DEG if form == "kml" else 360
            layers = layers_of(one, wish, levels, area, circuit, widest_deg)
            write = write_kml if form == "kml" else write_geojson
            write(layers, manifest.study_name, manifest.run_id, file)
        return replace(done, maps=tuple(f"{x.name}: {x.about}" for x in layers))
    if wish != Wish() or levels or area is not None or month is not None:
        raise InputError(
            "--area, --quantity, --month, --r12, --hour, --frequency, --grade and --levels are for "
            "maps. End the name in .geojson or .kml, or leave them out."
        )
    if form == "archive":
        if circuit is not None or tables or all_months:
            raise InputError(
                "An archive holds a whole run. Leave out --circuit, --table and --all-months."
            )
        with new_output(target) as file:
            pack(source, manifest, file)
        return replace(done, tables=tuple(manifest.columns))

    tables = [tables] if isinstance(tables, str) else tables
    extract = (AllMonths if all_months else Extract)(source, manifest, tables, circuit)
    alone = form != "xlsx" and target.suffix.lower() == _SUFFIXES[form]
    if alone and len(extract.names) > 1:
        raise InputError(
            f"{target} can hold one table. Choose it, as in --table predictions, or name a folder."
        )
    with new_output(target) as path:
        require_intact(source, extract.parts())
        try:
            _write(extract, form, path, alone)
        except duckdb.OperationalError as error:
            raise SkywaveError(f"{target} could not be written: {error}") from None
    return replace(done, tables=tuple(extract.names))


def _format_of(target: Path, asked: str | None) -> str:
    suffix = target.suffix.lower()
    named = next((form for form, own in _SUFFIXES.items() if own == suffix), None)
    if asked is not None and asked not in _SUFFIXES:
        raise InputError(f"'{asked}' is no format. {suggest(asked, _SUFFIXES)}")
    if asked and named and asked != named:
        raise InputError(f"{target} is not a name for {asked}. Change the name or the format.")
    if not (asked or named) and suffix[1:2].isalpha():
        raise InputError(
            f"{target}: end the name in {', '.join(_SUFFIXES.values())}, or give --format."
        )
    return asked or named or "csv"


def _write(extract: Extract, form: str, path: Path, alone: bool) -> None:
    with bounded_connection(path.with_name("spilled")) as connection:
        results = extract.results(connection)
        write = write_csv if form == "csv" else write_parquet
        if form == "xlsx":
            write_workbook(results | extract.notes(connection), path, _SHORTER_SHEETS)
        elif alone:
            write(results[extract.names[0]], path)
        else:
            path.mkdir()
            for name, result in (results | extract.notes(connection)).items():
                write(result, path / f"{name}{_SUFFIXES[form]}")
