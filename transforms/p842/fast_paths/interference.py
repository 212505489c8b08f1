"""P.842 §6 and §8: each prediction among its interferers."""

import numpy as np
import pandas as pd

from skywave.transforms.arrays import Floats, Ints
from skywave.transforms.engine.step import step
from skywave.transforms.many import Many
from skywave.transforms.overrides import overridden
from skywave.transforms.p842 import interference, reliability
from skywave.transforms.p842.interference import Signal
from skywave.transforms.positions import distinct
from skywave.transforms.rows import Columns, Rows, columns

_WHEN = ("epoch_id", "hour_utc")


def _channels(*frequencies_mhz: Floats) -> list[Ints]:
    """Columns of frequencies as whole numbers in the same order, by which rows can be joined."""
    _, numbers = distinct(np.concatenate(frequencies_mhz))
    return np.split(numbers, np.cumsum([len(column) for column in frequencies_mhz[:-1]]))


@step
def interfering_signals(
    signals: Rows,
    path_hours: Rows,
    interfering_circuits: Rows,
    interferers: Rows,
    situations: pd.DataFrame,
) -> Columns:
    predicted, own, other = _channels(
        signals.frequency_mhz, interferers.frequency_mhz, interferers.interfering_frequency_mhz
    )
    timed = signals.having(signals.join(path_hours), channel=predicted).sorted(signals.circuit_id)
    alone = Rows(situations).where(situations["interferer_id"].notna().to_numpy())
    hours = Many.of(interfering_circuits, alone.sorted(alone.interferer_id), "interferer_id")
    interferer = hours.parent.join(interferers.having(own=own, other=other))
    on_air = hours.parent.having(hours.rows, interferer)

    meetings = Many.of(on_air, timed, "circuit_id", *_WHEN, channel=on_air.own)
    met = meetings.parent.having(prediction_id=meetings.rows.prediction_id)
    when = {name: getattr(met, name) for name in _WHEN}
    arrivals = Many.of(met, timed, circuit_id=met.interfering_circuit_id, **when, channel=met.other)
    row = arrivals.parent.having(arrivals.rows, arriving_id=arrivals.rows.prediction_id)
    row = row.sorted(row.prediction_id)
    return columns(
        prediction_id=row.prediction_id,
        interferer_id=row.interferer_id,
        interfering_prediction_id=row.arriving_id,
        interference_dbw=row.receiver_power_dbw + row.relative_protection_db,
        du_interference_db=row.du_signal_db,
        dl_interference_db=row.dl_signal_db,
    )


@step
def sir(
    signals: Rows,
    path_hours: Rows,
    service_points: Rows,
    own_fading: Rows,
    situations: Rows,
    situation_interferers: Rows,
    interfering_signals: Rows,
) -> Columns:
    served = Many.of(signals, service_points, "circuit_id")
    asked, channel = _channels(served.parent.frequency_mhz, situations.frequency_mhz)
    timed = served.parent.having(served.rows, served.parent.join(path_hours), channel=asked)
    cases = Many.of(timed, situations.having(channel=channel), "service_id", *_WHEN, "channel")
    row = cases.parent.having(situation_id=cases.rows.situation_id)

    members = Many.of(row, situation_interferers, "situation_id")
    arrivals = Many.of(
        members.rows,
        interfering_signals,
        prediction_id=members.repeat(row.prediction_id),
        interferer_id=members.rows.interferer_id,
    )
    heard = arrivals.rows.positions
    heard_in = arrivals.repeat(members.repeat(np.arange(len(row))))

    def total(watts: Floats) -> Floats:
        return np.asarray(np.bincount(heard_in, watts.take(heard), len(row)), np.float64)

    each = interfering_signals
    together = interference.summed(
        Signal(each.interference_dbw, each.du_interference_db, each.dl_interference_db), total
    )
    upper, lower = interference.ratio_deciles(
        Signal(row.receiver_power_dbw, row.du_signal_db, row.dl_signal_db),
        together,
        overridden(np.float64(reliability.UPPER_FADING_DB), row, own_fading, "own_du_hour_db"),
        overridden(np.float64(reliability.LOWER_FADING_DB), row, own_fading, "own_dl_hour_db"),
    )
    return columns(
        prediction_id=row.prediction_id,
        situation_id=row.situation_id,
        interference_dbw=together.power_dbw,
        sir_db=row.receiver_power_dbw - together.power_dbw,
        sir_upper_decile_db=upper,
        sir_lower_decile_db=lower,
    )


@step
def overall_reliability(
    sir: Rows,
    situations: Rows,
    services: pd.DataFrame,
    circuit_reliability: Rows,
    grades: pd.DataFrame,
) -> Columns:
    numbers, _ = pd.factorize(pd.concat([services["grade"], grades["grade"]]))
    only, named = np.split(numbers, [len(services)])  # A service of every grade has −1.
    service = sir.join(situations).join(Rows(services).having(only_grade=only))
    graded = Many.of(sir.having(service), circuit_reliability, "prediction_id")
    row = graded.parent.having(graded.rows)
    grade = row.join(Rows(grades).having(number=named))
    row = row.where((row.only_grade < 0) | (row.only_grade == grade.number))

    margin = row.sir_db - row.required_sir_db
    icr = interference.interference_reliability(
        row.interference_dbw, margin, row.sir_upper_decile_db, row.sir_lower_decile_db
    )
    ocr = np.minimum(icr, row.bcr_pct)
    return columns(
        prediction_id=row.prediction_id,
        situation_id=row.situation_id,
        grade_id=row.grade_id,
        path_hour_id=row.path_hour_id,
        circuit_id=row.circuit_id,
        sir_margin_db=margin,
        icr_pct=icr,
        bcr_pct=row.bcr_pct,
        ocr_pct=ocr,
        cc_pct=interference.compatibility(ocr, row.bcr_pct),
    )
