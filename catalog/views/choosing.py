"""Holds the months, sunspot numbers and names that a user chooses to those that a run has."""

from collections.abc import Collection, Iterable, Sequence
from datetime import UTC, datetime

from skywave.schemas.errors import InputError, suggest
from skywave.schemas.values import Month, parse_months
from skywave.warehouse.manifest import Manifest, current_months
from skywave.warehouse.store import Warehouse


def chosen_months(written: Sequence[str], held: Sequence[str]) -> list[str]:
    """Those of `held` that are meant, or all if none is written. January means every January."""
    if not written:
        return list(held)
    try:
        wanted = parse_months(list(written), datetime.now(UTC).date())
    except ValueError as error:
        raise InputError(f"--month: {error}") from None

    def means(month: Month, name: str) -> bool:
        own = Month.parse(name)
        return month.number == own.number and month.year in (None, own.year)

    for month in wanted:
        if not any(means(month, name) for name in held):
            raise InputError(f"--month: the run has no {month}. Use one of: {', '.join(held)}.")
    return [name for name in held if any(means(month, name) for month in wanted)]


def runs_by_month(warehouse: Warehouse, run: Manifest) -> list[tuple[Manifest, list[str]]]:
    """The run with its months, and its study's newest runs for all others, earliest first."""
    others = [
        other
        for other in warehouse.runs()
        if other.study_name == run.study_name and other.run_id != run.run_id
    ]
    months = current_months([*others, run])
    found = [(one, months[one.run_id]) for one in (*others, run) if months[one.run_id]]
    return sorted(found, key=lambda pair: Month.parse(pair[1][0]))


def require_known(option: str, wanted: Iterable[str], held: Collection[str]) -> None:
    for name in wanted:
        if name not in held:
            raise InputError(f"--{option}: the run has no {option} '{name}'. {suggest(name, held)}")


def not_held(option: str, wanted: float, held: Iterable[float]) -> InputError:
    listed = ", ".join(f"{value:g}" for value in sorted(set(held)))
    return InputError(f"--{option}: nothing was predicted for {wanted:g}. Use one of: {listed}.")


def middle(values: Iterable[float]) -> float:
    """The median of the distinct values, or the lower of the two in the middle."""
    ordered = sorted(set(values))
    return ordered[(len(ordered) - 1) // 2]
