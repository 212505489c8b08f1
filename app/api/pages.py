"""Writing a run's report, and the operators' sheet."""

import os
from collections.abc import Sequence
from pathlib import Path

from skywave import report
from skywave.catalog.database.runs import find_run
from skywave.flows.planning.coordination.arrivals import Progress, unwatched
from skywave.report import party, sheet
from skywave.schemas.errors import InputError
from skywave.warehouse.store import Warehouse


def write_report(
    output: str | os.PathLike[str] | None = None,
    *,
    run: str = "latest",
    study: str | None = None,
    circuits: Sequence[str] = (),
    areas: Sequence[str] = (),
    months: Sequence[str] = (),
    against: str | None = None,
    administration: str | None = None,
    broadcaster: str | None = None,
    frequency_manager: str | None = None,
    borders: bool = True,
    warehouse: str | os.PathLike[str] | None = None,
    progress: Progress = unwatched,
) -> Path:
    """Write a run as one HTML file, as `skywave report` does. Gives the file."""
    store, path = Warehouse.at(warehouse), Path(output) if output else None
    chosen = find_run(store, run, study)
    codes = {
        "administration": administration,
        "broadcaster": broadcaster,
        "frequency_manager": frequency_manager,
    }
    if any(code is not None for code in codes.values()):
        if circuits or areas or against:
            raise InputError("A party's report takes no --circuit, --area or --against.")
        return party.write_party_report(
            store, chosen, codes, path, months=_several(months), borders=borders, progress=progress
        )
    return report.write_report(
        store,
        chosen,
        path,
        circuits=_several(circuits),
        areas=_several(areas),
        months=_several(months),
        against=None if against is None else find_run(store, against, study),
        borders=borders,
    )


def write_sheet(
    output: str | os.PathLike[str] | None = None,
    *,
    run: str = "latest",
    study: str | None = None,
    months: Sequence[str] = (),
    stations: Sequence[str] = (),
    frequencies_mhz: Sequence[float] = (),
    r12: float | None = None,
    grade: str | None = None,
    time_zone: str | None = None,
    warehouse: str | os.PathLike[str] | None = None,
) -> Path:
    """Write each link's frequency and fallback by hour, as `skywave sheet` does. Gives the file."""
    store = Warehouse.at(warehouse)
    return sheet.write_sheet(
        store,
        find_run(store, run, study),
        Path(output) if output else None,
        months=_several(months),
        stations=_several(stations),
        frequencies_mhz=frequencies_mhz,
        r12=r12,
        grade=grade,
        time_zone=time_zone,
    )


def _several(names: Sequence[str]) -> Sequence[str]:
    """One name alone is not a list of its letters."""
    return [names] if isinstance(names, str) else names
