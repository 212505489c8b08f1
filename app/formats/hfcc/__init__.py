"""HFCC's and ITU's broadcast schedules."""

import json
import os
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NoReturn, TypeVar

from pydantic import ValidationError

from skywave.formats.hfcc.changes import Edition
from skywave.formats.hfcc.files import read_schedule_file, text_of
from skywave.formats.hfcc.requirements import References, read_requirements
from skywave.formats.hfcc.tables import (
    read_antennas,
    read_names,
    read_sites,
    read_test_points,
    site_name,
)
from skywave.formats.unchecked_study import Draft
from skywave.schemas.errors import InputError, InputWarning
from skywave.schemas.study.base import PlacedError
from skywave.schemas.study.changes import Change
from skywave.schemas.study.requirements import Requirement

_FILES = {
    "requirements": "A26all00.TXT",
    "sites": "site.txt",
    "antennas": "antenna.txt",
    "test_points": "cirafp.911",
}
_NAME_FILES = {
    "administrations": "admin.txt",
    "broadcasters": "broadcas.txt",
    "frequency_managers": "fmorg.txt",
}
# The keys of a schedule that name files, each with HFCC's name for that file.
SCHEDULE_TABLES = _FILES | _NAME_FILES
_RESOLUTION_535_MINUTE = 30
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
    """Where a study's `schedule` names files, puts what they hold, with the study's changes."""
    schedule = draft.data.get("schedule")
    if not isinstance(schedule, dict) or isinstance(schedule.get("requirements"), list):
        return  # It is absent, or wrong in a way that the model reports, or stored with a run.

    def read(key: str, reader: Callable[[Path], _Content]) -> _Content:
        place = draft.place(("schedule", key))
        if not isinstance(schedule.get(key), str | os.PathLike):
            example = SCHEDULE_TABLES[key]
            raise InputError(f"{place}: give {key} as the name of a file, such as {example}.")
        try:
            return reader(folder / schedule[key])
        except InputError as error:
            raise InputError(f"{place}: {error}") from None

    points, sites = read("test_points", read_test_points), read("sites", read_sites)
    references = References(sites, read("antennas", read_antennas), points)
    file = read("requirements", read_schedule_file)
    edition = Edition(
        file, *read("requirements", partial(read_requirements, text_of(file), references))
    )
    _make_changes(edition, draft)
    rows = tuple(edition.rows.values())
    _warn_of_unused(rows, folder / schedule["requirements"])

    sound = [row for row in (*rows, *edition.published) if not row.fault]
    for key, usual in _NAME_FILES.items():
        beside = Path(schedule["sites"]).with_name(usual)
        if schedule.get(key) is None and (folder / beside).is_file():
            schedule[key] = beside
        if schedule.get(key) is not None:
            used = {getattr(row, key.removesuffix("s")) for row in sound}
            schedule[key] = sorted(one for one in read(key, read_names).items() if one[0] in used)
    # Set here and not in the model, so that a stored study that has no minute keeps to minute 0.
    if draft.data.get("minute_past_hour") is None:
        draft.data["minute_past_hour"] = _RESOLUTION_535_MINUTE
    codes = sorted({row.site for row in sound})
    schedule.update(
        requirements=rows,
        sites={code: references.site(code) for code in codes},
        site_names=[(code, site_name(next(iter(sites[code].values())))) for code in codes],
        antennas=dict(sorted({row.antenna: references.model(row)[0] for row in sound}.items())),
        test_points=tuple(points),
        published=edition.published or None,
        file=edition.file,
    )


def _make_changes(edition: Edition, draft: Draft) -> None:
    """What is wrong with a change's own keys is left for the draft's check to report."""
    written = draft.data["schedule"].get("changes")
    try:
        changes = [Change.model_validate(one) for one in as_list(written)]
    except ValidationError:
        return
    for number, change in enumerate(changes):
        try:
            edition.make(change)
        except PlacedError as error:
            place = draft.place(("schedule", "changes", number, *error.location))
            raise InputError(f"{place}: {error}") from None


def as_list(changes: object) -> list[object]:
    """A study's changes, which it may leave out or give only one of."""
    return list(changes) if isinstance(changes, list | tuple) else [changes] * (changes is not None)


def _warn_of_unused(rows: Sequence[Requirement], path: Path) -> None:
    if faulty := [row for row in rows if row.fault]:
        warnings.warn(
            f"{path}: {len(faulty):,} of {len(rows):,} rows are set aside, and `requirements` has "
            f"each one's reason. Line {faulty[0].line}: {faulty[0].fault}",
            InputWarning,
            stacklevel=2,
        )
    if wanting := [row for row in rows if row.wants_channel]:
        warnings.warn(
            f"{path}: {len(wanting):,} of {len(rows):,} rows ask for a band, and are not predicted "
            f"until they have a channel. After the run, `skywave suggest {wanting[0].number}` "
            f"finds one for the first, on line {wanting[0].line}, and `skywave retune` for all.",
            InputWarning,
            stacklevel=2,
        )
