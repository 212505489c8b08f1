"""The nights and predictions that the study's LF/MF timetables ask for."""

import pandas as pd

from skywave.transforms.engine.step import step
from skywave.transforms.rows import Rows, frame, run_starts, spans, spread


@step
def lfmf_nights(
    lfmf_circuit_timetables: pd.DataFrame, lfmf_timetables: pd.DataFrame
) -> pd.DataFrame:
    circuit, slot = Rows(lfmf_circuit_timetables), Rows(lfmf_timetables)
    months = lfmf_timetables.take(run_starts(slot.timetable_id, slot.epoch_id))
    first, counts = spans(months, timetable_id=circuit.timetable_id)
    owner, position = spread(counts, first)
    return frame(
        lfmf_circuit_id=circuit.lfmf_circuit_id[owner], epoch_id=Rows(months, position).epoch_id
    )


@step
def lfmf_requests(
    lfmf_nights: pd.DataFrame, lfmf_circuit_timetables: pd.DataFrame, lfmf_timetables: pd.DataFrame
) -> pd.DataFrame:
    night = Rows(lfmf_nights)
    timetable_id = night.join(lfmf_circuit_timetables).timetable_id
    first, counts = spans(lfmf_timetables, timetable_id=timetable_id, epoch_id=night.epoch_id)
    owner, position = spread(counts, first)
    return frame(
        lfmf_night_id=night.lfmf_night_id[owner], hour_utc=Rows(lfmf_timetables, position).hour_utc
    )
