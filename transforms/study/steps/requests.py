"""The hours and predictions that the study's timetables ask for."""

import pandas as pd

from skywave.transforms.engine.step import step
from skywave.transforms.rows import Rows, distinct, find, frame, run_starts, spans, spread


@step
def path_hours(circuit_timetables: pd.DataFrame, timetables: pd.DataFrame) -> pd.DataFrame:
    slot = Rows(timetables)
    hours = timetables.take(run_starts(slot.timetable_id, slot.epoch_id, slot.hour_utc))
    circuit, slot = _follow(circuit_timetables, hours)
    kept, _ = distinct(circuit.path_id, slot.epoch_id, slot.hour_utc)
    return frame(
        path_id=circuit.path_id[kept], epoch_id=slot.epoch_id[kept], hour_utc=slot.hour_utc[kept]
    )


@step
def requests(
    circuit_timetables: pd.DataFrame, timetables: pd.DataFrame, path_hours: pd.DataFrame
) -> pd.DataFrame:
    circuit, slot = _follow(circuit_timetables, timetables)
    hour = find(path_hours, path_id=circuit.path_id, epoch_id=slot.epoch_id, hour_utc=slot.hour_utc)
    kept, _ = distinct(hour.path_hour_id, circuit.circuit_id, slot.frequency_mhz)
    return frame(
        path_hour_id=hour.path_hour_id[kept],
        circuit_id=circuit.circuit_id[kept],
        frequency_mhz=slot.frequency_mhz[kept],
    )


def _follow(circuit_timetables: pd.DataFrame, slots: pd.DataFrame) -> tuple[Rows, Rows]:
    """Each circuit beside each slot of its timetables."""
    circuit = Rows(circuit_timetables)
    first, counts = spans(slots, timetable_id=circuit.timetable_id)
    owner, position = spread(counts, first)
    return circuit.take(owner), Rows(slots, position)
