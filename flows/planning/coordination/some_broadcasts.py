"""Works out a few of a schedule's broadcasts in memory, by the same steps as a run."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from skywave.catalog.views import view_of_frames
from skywave.flows.in_memory import evaluate_partitions
from skywave.flows.planning.coordination.broadcasts import Broadcast, OnTheAir, broadcast_work
from skywave.flows.planning.plan import plan_works
from skywave.schemas.study import Study
from skywave.schemas.study.requirements import Requirement
from skywave.schemas.study.schedule import Schedule
from skywave.transforms.engine.evaluate import evaluate

_FOR_PAIRS = ("overall_reliability", "interfering_signals")


class Outcome(NamedTuple):
    """`service` has means over each tried row's points and minutes, by the row's number.

    Its `usable_ocr_pct` takes the OCR above the HPF as 0. `pairs` is `pair_compatibility`.
    """

    service: pd.DataFrame
    pairs: pd.DataFrame
    collisions: pd.DataFrame


def outcome_of(
    study: Study, schedule: Schedule, trials: Sequence[Sequence[Requirement]], others: OnTheAir
) -> Outcome:
    """Each trial's rows meet one another and the `others`, but not the rows of another trial.

    Every row needs a number of its own, and at least one must be on the air.
    """
    broadcasts = []
    for rows in trials:
        own = OnTheAir(study, rows)
        for one, airtime in own.airtimes.items():
            met = (among.interferers(one, airtime, schedule) for among in (own, others))
            broadcasts.append(Broadcast(one, next(met) | next(met), airtime))
    tried = OnTheAir(study, [one.requirement for one in broadcasts])
    broadcasts += [
        Broadcast(other, harmful)
        for other, airtime in others.airtimes.items()
        if (harmful := tried.interferers(other, airtime, schedule))
    ]

    listed = list({one for wanted, met, _ in broadcasts for one in (wanted, *met)})
    planned = plan_works(study, [broadcast_work(study, schedule, listed, broadcasts)])
    planned.choices["method"] = study.hf_method
    pieces, needed = [], ["requirement_reliability", "operational_mufs", *_FOR_PAIRS]
    for made in evaluate_partitions(planned, needed):
        hpfs = made["requests"].merge(made["operational_mufs"])
        above = hpfs[["prediction_id"]].assign(above=hpfs["frequency_mhz"] > hpfs["hpf_mhz"])
        for_pairs = [made[name] for name in _FOR_PAIRS]
        pieces.append([made["requirement_reliability"].merge(above), *for_pairs])
    points, *for_pairs = (pd.concat(list(its)) for its in zip(*pieces, strict=True))
    given = {name: made[name] for name in planned.run_tables}
    given |= dict(zip(_FOR_PAIRS, for_pairs, strict=True))
    tables = evaluate(given, planned.choices, ["pair_compatibility"])
    service = _means(points.merge(tables["requirements"][["service_id", "requirement"]].dropna()))
    return Outcome(service, tables["pair_compatibility"], view_of_frames("collisions", tables))


def _means(points: pd.DataFrame) -> pd.DataFrame:
    points = points.set_index("requirement")
    values = points[["bcr_pct", "ocr_pct"]].astype(float)
    values["usable_ocr_pct"] = values["ocr_pct"] * ~points["above"]
    values["above_hpf_pct"] = 100.0 * points["above"]
    minutes = points["minutes"].astype("int64").groupby(level=0).sum()
    sums = values.mul(points["minutes"], axis=0).groupby(level=0).sum()
    return sums.div(minutes, axis=0).assign(point_minutes=minutes)
