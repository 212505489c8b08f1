"""Chooses new channels for a schedule's transmissions together, for the least total loss."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from skywave.flows.planning.coordination.channels import Band, other_channels, own_band
from skywave.flows.planning.coordination.options import Airwaves, Offers, Options
from skywave.schemas.study.requirements import Requirement
from skywave.schemas.study.transmissions import Transmission
from skywave.transforms.arrays import Floats
from skywave.transforms.coordination.assignment import SWEEPS, Assignment, PairCosts
from skywave.transforms.coordination.solver import solve

# With no more offers and predictions of their own than these, every offer is predicted in full.
MOST_EXACT_OFFERS = 8000
MOST_EXACT_PREDICTIONS = 600_000
# Otherwise about this many are, and at least `_SHORTLIST` for each transmission that may move.
_EXACT_OFFERS = 1200
_SHORTLIST = 6

# Loss in collisions comes first. These small costs, in point-minutes, settle what it leaves open.
_A_MOVE = 0.1
_ANOTHER_BAND = 1e-2
_A_POINT_OF_BCR = 1e-4
_HARMLESS_LOSS = 1e-6
_A_KHZ = 1e-7


class Rules(NamedTuple):
    """A transmission that moves uses one of the `moves`, or one for each row if `count_rows`."""

    moves: int
    may_move: Callable[[Requirement], bool]
    count_rows: bool = False
    same_band: bool = False
    seed: int = 0


class Move(NamedTuple):
    """`saved` is the point-minutes of collisions that it ends, after the moves before it."""

    rows: Transmission
    channel_khz: float
    moves: int
    bcr_before_pct: float | None
    bcr_after_pct: float
    saved: float


class Retuned(NamedTuple):
    """`unplaced` found no channel in the band that they ask for. Nothing beats a `proven` one."""

    moves: list[Move]
    unplaced: list[Transmission]
    proven: bool


def retuned(airwaves: Airwaves, involvement: Mapping[int, float], rules: Rules) -> Retuned:
    """`involvement` has the point-minutes that each row now loses and takes, by its number."""
    study, schedule, _ = airwaves.predictor
    listed = airwaves.transmissions
    movable = [
        owner
        for owner, rows in enumerate(listed)
        if all(map(rules.may_move, rows)) and airwaves.on_the_air(owner, 0)
    ]
    wanting = [owner for owner in movable if listed[owner][0].wants_channel]
    placed = [owner for owner in movable if rules.moves and listed[owner][0].channel_khz]
    stake = {n: sum(involvement.get(one.number, 0) for one in listed[n]) for n in placed}
    # One that is in no collision may still make room for another, if there are few enough to try.
    likeliest = sorted(placed, key=lambda owner: -stake[owner])[: 3 * rules.moves + 50]
    bands = {
        owner: its
        for owner in sorted([*wanting, *likeliest])
        if (its := other_channels(listed[owner], study, schedule, rules.same_band))
    }
    moves, proven = [], True
    if found := _search(airwaves, bands, rules):
        options, assignment, exhaustive = found
        proven = exhaustive and len(likeliest) == len(placed)
        moves = _in_order(airwaves, options, assignment)
    done = {move.rows for move in moves}
    return Retuned(moves, [listed[n] for n in wanting if listed[n] not in done], proven)


def _search(
    airwaves: Airwaves, bands: Mapping[int, Mapping[Band, Sequence[float]]], rules: Rules
) -> tuple[Options, Assignment, bool] | None:
    """The best choice found among exact options, and whether no offer could do better."""
    offers = every_offer(bands)
    if not (whole := is_small(airwaves, offers)) and (offers := airwaves.screened(bands)):
        estimate = airwaves.estimated(offers)
        assignment = assignment_of(airwaves, estimate, rules.count_rows)
        assignment.anneal(rules.moves, rules.seed, _ticks(airwaves, "Searching the estimates"))
        offers = _shortlists(airwaves, estimate, assignment, rules.moves)
        del estimate, assignment
    if not offers or not len((options := airwaves.exact(offers)).owner):
        return None
    assignment = assignment_of(airwaves, options, rules.count_rows)
    assignment.anneal(rules.moves, rules.seed, _ticks(airwaves, "Choosing channels"))
    if whole:
        return options, assignment, assignment.search_all(rules.moves)
    solve(assignment, rules.moves)
    return options, assignment, False


def every_offer(bands: Mapping[int, Mapping[Band, Sequence[float]]]) -> Offers:
    return {owner: [khz for its in own.values() for khz in its] for owner, own in bands.items()}


def is_small(airwaves: Airwaves, offers: Offers) -> bool:
    times = airwaves.airtimes
    predictions = sum(
        len(channels) * len(times.of[one.number]) * len(times.points[one.zones])
        for owner, channels in offers.items()
        for one in airwaves.transmissions[owner]
    )
    offered = sum(map(len, offers.values()))
    return offered <= MOST_EXACT_OFFERS and predictions <= MOST_EXACT_PREDICTIONS


def _ticks(airwaves: Airwaves, stage: str) -> Callable[[], None]:
    sweeps = count(1)
    return lambda: airwaves.predictor.progress(stage, next(sweeps), SWEEPS)


def assignment_of(airwaves: Airwaves, options: Options, count_rows: bool = False) -> Assignment:
    owners, owner = np.unique(options.owner, return_inverse=True)
    listed = [airwaves.transmissions[n] for n in owners]
    now = np.array([rows[0].channel_khz for rows in listed])[owner]
    homes = [own_band(rows[0], airwaves.predictor.schedule) or (0, 0) for rows in listed]
    low, high = np.array(homes)[owner].T
    moving = (now > 0) & (options.channel_khz != now)
    size = np.array([len(rows) if count_rows else 1 for rows in listed])[owner]

    elsewhere = (options.channel_khz < low) | (options.channel_khz > high)
    cost = moving * (_A_MOVE + _ANOTHER_BAND * elsewhere + _A_KHZ * abs(options.channel_khz - now))
    cost += _A_POINT_OF_BCR * (100 - options.bcr_pct)
    together = options.colliding + _HARMLESS_LOSS * options.harmless
    within = options.wanted == options.interfering
    own = within & (options.spacing == 0)
    cost += np.bincount(options.wanted[own], together[own], options.span.max() + 1)[options.span]
    between = ~within & (together > 0)
    one, other, spacing = (
        x[between] for x in (options.wanted, options.interfering, options.spacing)
    )
    pairs = PairCosts(options.span, options.step, one, other, spacing, together[between])
    return Assignment(owner, moving * size, cost, pairs)


def _shortlists(airwaves: Airwaves, options: Options, found: Assignment, budget: int) -> Offers:
    """The best few channels of those that moved, and of those that came nearest to moving."""
    now = np.array([rows[0].channel_khz for rows in airwaves.transmissions])[options.owner]
    gains: Floats = found.gains()
    ranked = defaultdict(list)
    others = np.flatnonzero(options.channel_khz != now)
    for option in others[np.argsort(-gains[others], kind="stable")].tolist():
        ranked[int(options.owner[option])].append(float(options.channel_khz[option]))
    changed = found.chosen[options.channel_khz[found.chosen] != now[found.chosen]]
    chosen = {int(options.owner[n]): float(options.channel_khz[n]) for n in changed}
    reserves = [owner for owner in ranked if owner not in chosen][: budget // 3 + 10]
    each = max(_SHORTLIST, _EXACT_OFFERS // max(len(chosen) + len(reserves), 1))
    return {owner: ranked[owner][: each // 2] for owner in reserves} | {
        owner: list(dict.fromkeys([khz, *ranked[owner]]))[:each] for owner, khz in chosen.items()
    }


def _in_order(airwaves: Airwaves, options: Options, found: Assignment) -> list[Move]:
    """The rows that were placed, and then the moves, each the one that saves most at its turn."""
    now = np.array([rows[0].channel_khz for rows in airwaves.transmissions])[options.owner]
    taken = options.channel_khz == now
    waiting = [option for option in found.chosen.tolist() if not taken[option]]
    moves, within = [], options.within()
    while waiting:
        costs = within + options.beside(taken)
        home = found.first[found.owner[waiting]]
        saved = costs[home] * taken[home] - costs[waiting]
        worth = np.where(now[waiting] > 0, saved / np.maximum(found.moves[waiting], 1), np.inf)
        place = int(worth.argmax())
        option = waiting.pop(place)
        moves.append(
            Move(
                airwaves.transmissions[options.owner[option]],
                float(options.channel_khz[option]),
                int(found.moves[option]),
                float(options.bcr_pct[home[place]]) if now[option] else None,
                float(options.bcr_pct[option]),
                float(saved[place]),
            )
        )
        taken[home[place]], taken[option] = False, True
    return moves
