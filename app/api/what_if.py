"""Trying changes to a schedule, and writing the schedule that has them."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from skywave.catalog.coordination.parties import Party
from skywave.flows.planning.coordination.what_if import WhatIf, what_if
from skywave.formats.hfcc import as_list
from skywave.formats.hfcc.writing import require_writable_kind, write_schedule
from skywave.formats.studies import complete, read_draft
from skywave.formats.writers import new_output
from skywave.schemas.errors import InputError
from skywave.schemas.study import Study
from skywave.schemas.study.schedule import Schedule
from skywave.warehouse.collector import collector_paused


def whatif(
    study: str | os.PathLike[str],
    moves: Mapping[int, str | float] | None = None,
    *,
    month: str | None = None,
) -> WhatIf:
    """Tell what a study's `changes` do, as `skywave whatif` does. It stores nothing.

    `moves` has further changes: new channels in kHz, by the numbers of their rows.
    """
    loaded, schedule = _load(Path(study), moves or {}, month)
    if not schedule.changes:
        raise InputError(
            f"{study} changes nothing. List `changes` in its schedule, or give a move such as "
            "--move 101=6150."
        )
    return what_if(loaded, schedule)


def write_requirements(
    study: str | os.PathLike[str],
    output: str | os.PathLike[str],
    moves: Mapping[int, str | float] | None = None,
    **party: str | None,
) -> int:
    """Write a study's schedule with its changes, or one party's rows of it. Gives their number."""
    target = Path(output)
    require_writable_kind(target)
    with new_output(target) as file:
        _, schedule = _load(Path(study), moves or {}, None)
        if schedule.file is None:
            raise InputError(f"{study} does not name its requirements as a file. Name one.")
        owns = Party.among(schedule, **party).owns
        others = {one.line for one in schedule.requirements if not owns(one)}
        write_schedule(schedule.file, schedule.requirements, file, target.suffix, others)
    return len(schedule.requirements) - len(others)


def parse_moves(written: Sequence[str]) -> dict[int, str | float]:
    moves: dict[int, str | float] = {}
    for text in written:
        number, _, channel = (part.strip() for part in text.partition("="))
        if not (number.isdecimal() and channel):
            raise InputError(f"--move: write '{text}' as a row's number and its kHz: 101=6150.")
        if moves.setdefault(int(number), channel) != channel:
            raise InputError(f"--move: requirement {number} is moved twice. Keep one of the two.")
    return moves


@collector_paused()
def _load(
    path: Path, moves: Mapping[int, str | float], month: str | None
) -> tuple[Study, Schedule]:
    draft = read_draft(path)
    if not isinstance(keys := draft.data.get("schedule"), dict):
        raise InputError(f"{path} has no `schedule`. Give a study of a broadcast season.")
    for number, channel in moves.items():
        earlier = as_list(keys.get("changes"))
        keys["changes"] = [*earlier, {"requirement": number, "channel_khz": channel}]
        draft.sources["schedule", "changes", len(earlier)] = lambda location: "--move"
    study = complete(draft, path.parent, None, month)
    assert study.schedule
    return study, study.schedule
