"""HFCC's and ITU's broadcast schedules."""

import json
import os
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn, TypeVar

from skywave.formats.hfcc.requirements import References, read_requirements
from skywave.formats.hfcc.tables import read_antennas, read_sites, read_test_points
from skywave.formats.unchecked_study import Draft
from skywave.schemas.errors import InputError, InputWarning

_FILES = {
    "requirements": "A26all00.TXT",
    "sites": "site.txt",
    "antennas": "antenna.txt",
    "test_points": "cirafp.911",
}
_Content = TypeVar("_Content")


def refuse_lone_schedule(path: Path) -> NoReturn:
    """Says what a schedule needs beside its rows, as a study that is ready to be copied."""
    files = _FILES | {"requirements": json.dumps(path.name, ensure_ascii=False)}
    keys = "".join(f"\n    {key}: {name}" for key, name in files.items())
    raise InputError(
        f"{path} is a broadcast schedule, which cannot run by itself. It also needs a month, the "
        "sunspot number R12, HFCC's tables of sites and antennas, and the CIRAF test points. Name "
        "them in a study beside it, such as this, and give that to skywave:\n\n"
        f"  months: current\n  r12: 70\n  schedule:{keys}"
    )


def read_schedule_files(draft: Draft, folder: Path) -> None:
    """Where a study's `schedule` names files, puts what they hold."""
    schedule = draft.data.get("schedule")
    if not isinstance(schedule, dict) or isinstance(schedule.get("requirements"), list):
        return  # It is absent, or wrong in a way that the model reports, or stored with a run.

    def read(key: str, reader: Callable[[Path], _Content]) -> _Content:
        place = draft.place(("schedule", key))
        if not isinstance(schedule.get(key), str | os.PathLike):
            raise InputError(f"{place}: give {key} as the name of a file, such as {_FILES[key]}.")
        try:
            return reader(folder / schedule[key])
        except InputError as error:
            raise InputError(f"{place}: {error}") from None

    points = read("test_points", read_test_points)
    references = References(read("sites", read_sites), read("antennas", read_antennas), points)
    rows = read("requirements", lambda path: read_requirements(path, references))
    if faulty := [row for row in rows if row.fault]:
        warnings.warn(
            f"{folder / schedule['requirements']}: {len(faulty):,} of {len(rows):,} rows are set "
            f"aside, and `requirements` has each one's reason. Line {faulty[0].line}: "
            f"{faulty[0].fault}",
            InputWarning,
            stacklevel=2,
        )
    sound = [row for row in rows if not row.fault]
    if wanting := [row for row in rows if row.wants_channel]:
        warnings.warn(
            f"{folder / schedule['requirements']}: {len(wanting):,} of {len(rows):,} rows ask for "
            "a band, and are not predicted until they have a channel. After the run, `skywave "
            f"suggest {wanting[0].number}` finds one for the first, on line {wanting[0].line}.",
            InputWarning,
            stacklevel=2,
        )
    schedule.update(
        requirements=tuple(rows),
        sites={code: references.site(code) for code in sorted({row.site for row in sound})},
        antennas=dict(sorted({row.antenna: references.model(row)[0] for row in sound}.items())),
        test_points=tuple(points),
    )
