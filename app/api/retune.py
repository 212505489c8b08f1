"""Choosing new channels for a season, and writing the schedule that has them."""

import os
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from skywave.catalog.coordination.collisions import newest_schedule, stored_schedule
from skywave.catalog.coordination.parties import Party
from skywave.catalog.views.one_run import OneRun
from skywave.flows.planning.coordination.arrivals import Predictor, Progress, unwatched
from skywave.flows.planning.coordination.options import COVERAGE_TOLERANCE_PCT, Airwaves
from skywave.flows.planning.coordination.retuning import Move, Rules, retuned
from skywave.formats.hfcc.files import edited
from skywave.formats.hfcc.writing import require_writable_kind, write_schedule
from skywave.formats.writers import new_output
from skywave.schemas.errors import InputError
from skywave.schemas.study.schedule import Schedule
from skywave.warehouse.store import Warehouse

_COLUMNS = (
    "moves", "requirements", "broadcaster", "broadcaster_name", "site", "site_name", "slots_utc",
    "channel_khz_before", "channel_khz_after", "bcr_pct_before", "bcr_pct_after",
    "saved_point_minutes",
)  # fmt: skip


@dataclass(frozen=True)
class Retuning:
    """`moves` has a row for each transmission that got a new channel, in the order of their worth.

    Its `lost_point_minutes` is what all collisions cost after that many moves. Of `lost_before`,
    rows that are one transmission take `lost_within` from one another, which no move can end.
    `unplaced` has the rows that ask for a band and got no channel. Nothing beats a `proven` answer.
    """

    moves: pd.DataFrame
    rows_changed: int
    lost_before: float
    lost_after: float
    lost_within: float
    unplaced: tuple[int, ...]
    proven: bool


def retune(
    moves: int,
    output: str | os.PathLike[str],
    *,
    warehouse: str | os.PathLike[str] | None = None,
    study: str | None = None,
    month: str | None = None,
    administration: str | None = None,
    broadcaster: str | None = None,
    frequency_manager: str | None = None,
    count_rows: bool = False,
    same_band: bool = False,
    bcr_tolerance_pct: float = COVERAGE_TOLERANCE_PCT,
    seed: int = 0,
    progress: Progress | None = None,
) -> Retuning:
    """Choose new channels for the newest run of a schedule, as `skywave retune` does."""
    if moves < 0 or seed < 0 or not 0 <= bcr_tolerance_pct <= 100:
        raise InputError(
            "Give 0 or more for the moves and the seed, and 0 to 100 as the tolerance."
        )
    store, target = Warehouse.at(warehouse), Path(output)
    run = newest_schedule(store, study, month)
    stored, schedule = stored_schedule(run, month)
    if schedule.file is None:
        raise InputError(
            f"Run {run.run_id} did not keep the lines of its schedule, so they cannot be written "
            "back. Run the study again from its files."
        )
    party = Party.among(
        schedule,
        administration=administration,
        broadcaster=broadcaster,
        frequency_manager=frequency_manager,
    )
    require_writable_kind(target)
    with new_output(target) as file:
        with OneRun.open(store, run, list(map(str, stored.schedule_epochs))) as queried:
            lost = queried.rows("from collisions")
        ends = lost.melt("lost_point_minutes", ["wanted_requirement", "interfering_requirement"])
        airwaves = Airwaves(Predictor(stored, schedule, progress or unwatched), bcr_tolerance_pct)
        owner = {one.number: n for n, rows in enumerate(airwaves.transmissions) for one in rows}
        within = lost["wanted_requirement"].map(owner) == lost["interfering_requirement"].map(owner)
        movable = ends[~pd.concat([within, within], ignore_index=True)]
        stakes = movable.groupby("value")["lost_point_minutes"].sum()
        found = retuned(
            airwaves,
            dict(zip(stakes.index, stakes, strict=True)),
            Rules(moves, party.owns, count_rows, same_band, seed),
        )
        cells = {
            one.line: {"channel_khz": f"{move.channel_khz:g}"}
            for move in found.moves
            for one in move.rows
        }
        write_schedule(edited(schedule.file, cells), schedule.requirements, file, target.suffix)

    before = float(lost["lost_point_minutes"].sum())
    table = pd.DataFrame([_described(move, schedule) for move in found.moves], columns=_COLUMNS)
    table["moves"] = table["moves"].cumsum()
    table["lost_point_minutes"] = (before - table["saved_point_minutes"].cumsum()).clip(lower=0)
    return Retuning(
        moves=table,
        rows_changed=len(cells),
        lost_before=before,
        lost_after=max(before - sum(move.saved for move in found.moves), 0),
        lost_within=float(lost["lost_point_minutes"][within].sum()),
        unplaced=tuple(one.number for rows in found.unplaced for one in rows),
        proven=found.proven,
    )


def _described(move: Move, schedule: Schedule) -> tuple[object, ...]:
    first, names = move.rows[0], schedule.names
    return (
        move.moves,
        " ".join(str(one.number) for one in move.rows),
        *(first.broadcaster, names["broadcaster"].get(first.broadcaster)),
        *(first.site, names["site"].get(first.site)),
        " ".join(dict.fromkeys(one.slot_utc for one in move.rows)),
        *(first.channel_khz or None, move.channel_khz),
        *(move.bcr_before_pct, move.bcr_after_pct),
        move.saved,
    )
