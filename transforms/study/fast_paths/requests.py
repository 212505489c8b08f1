"""The hours and predictions that the study's timetables ask for."""

from skywave.transforms.engine.step import step
from skywave.transforms.many import Many
from skywave.transforms.rows import Columns, Rows, columns


@step
def path_hours(circuit_timetables: Rows, timetables: Rows) -> Columns:
    slot = _circuit_hours(circuit_timetables, timetables)
    hour = slot.distinct(slot.path_id, slot.epoch_id, slot.hour_utc)
    return columns(path_id=hour.path_id, epoch_id=hour.epoch_id, hour_utc=hour.hour_utc)


@step
def requests(circuit_timetables: Rows, timetables: Rows, path_hours: Rows) -> Columns:
    slot = _circuit_hours(circuit_timetables, timetables)
    hour = slot.find(path_hours, "path_id", "epoch_id", "hour_utc")
    slot = slot.having(path_hour_id=hour.path_hour_id).sorted(hour.path_hour_id, slot.circuit_id)
    listed = Many.of(slot, timetables, "timetable_id", "epoch_id", "hour_utc")
    request = listed.parent.having(frequency_mhz=listed.rows.frequency_mhz)
    if len(Many.runs(slot, slot.path_hour_id, slot.circuit_id).parents) < len(slot):
        # Two of a circuit's timetables share an hour, and may share frequencies.
        request = request.distinct(request.path_hour_id, request.circuit_id, request.frequency_mhz)
    return columns(
        path_hour_id=request.path_hour_id,
        circuit_id=request.circuit_id,
        frequency_mhz=request.frequency_mhz,
    )


def _circuit_hours(circuit_timetables: Rows, timetables: Rows) -> Rows:
    """Each circuit, with each epoch and hour of each of its timetables."""
    hours = Many.runs(timetables, timetables.timetable_id, timetables.epoch_id, timetables.hour_utc)
    followed = Many.of(circuit_timetables, hours.parents, "timetable_id")
    return followed.parent.having(epoch_id=followed.rows.epoch_id, hour_utc=followed.rows.hour_utc)
