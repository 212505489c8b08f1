"""Finding a run by the name that a user gives it."""

from skywave.schemas.errors import InputError, suggest
from skywave.warehouse.manifest import Manifest, current_months
from skywave.warehouse.store import Warehouse

_FROM_THE_END = {"latest": 1, "previous": 2}


def find_run(warehouse: Warehouse, name: str, study: str | None = None) -> Manifest:
    """By its id, a start or an end that no other id has, or as `latest` or `previous`."""
    warehouse.require()
    if place := _FROM_THE_END.get(name.casefold()):
        runs = warehouse.runs()
        if study is not None:
            names = sorted({run.study_name for run in runs})
            if not (runs := [run for run in runs if run.study_name == study]):
                raise InputError(f"There is no study '{study}'. {suggest(study, names)}")
        if len(runs) < place:
            held = "only one run" if runs else "no runs"
            raise InputError(f"There is no {name} run: {study or warehouse.root} has {held}.")
        return runs[-place]
    run_ids = warehouse.run_ids()
    found = [one for one in run_ids if name and (one.startswith(name) or one.endswith(name))]
    if not found:
        raise InputError(
            f"There is no run '{name}' in {warehouse.root}. Give an id from `skywave runs`, "
            "its start or its end, or latest or previous."
        )
    if len(found) > 1:
        shown = ", ".join(found[-6:])
        raise InputError(f"'{name}' fits {len(found)} runs, such as {shown}. Give more of the id.")
    return warehouse.manifest(found[0])


def runs_replaced_by(warehouse: Warehouse, run: Manifest) -> list[tuple[Manifest, list[str]]]:
    """The runs that the plain views would show but for this one, each with the months it loses."""
    earlier = [
        other
        for other in warehouse.runs(set(warehouse.run_ids()) - {run.run_id})
        if other.study_name == run.study_name and other.published_at <= run.published_at
    ]
    shown = current_months(earlier)
    return [
        (other, months)
        for other in earlier
        if (months := [month for month in shown[other.run_id] if month in run.months])
    ]
