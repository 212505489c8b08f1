"""Which settings differ between two studies, down to the row of a list and its field."""

import json
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any

from skywave.catalog.diff.findings import Setting
from skywave.schemas.study.requirements import CirafPoint, Requirement

# These rows are stored without their fields' names.
_FIELDS = {
    "schedule.requirements": Requirement._fields,
    "schedule.published": Requirement._fields,
    "schedule.test_points": CirafPoint._fields,
}
# It is kept for writing the schedule back. What its lines mean is in the requirements.
_FILE_AS_WRITTEN = "schedule.file"
_FEW_VALUES = 20  # Two lists with no more values than this between them are shown whole.


def differences(before: Any, after: Any, name: str = "") -> Iterator[Setting]:
    """A row is known by its name or number, or else by its place, so the others may move."""
    if name == _FILE_AS_WRITTEN or before == after:
        return
    if name in _FIELDS:
        before, after = (_with_fields(rows, _FIELDS[name]) for rows in (before, after))
        if before == after:
            return
    if _are_rows(before) and _are_rows(after):
        before, after = _by_label(before, after)
        if before == after:
            yield Setting(name, "the same rows", "in another order")
    if isinstance(before, dict) and isinstance(after, dict):
        for key in before | after:
            yield from differences(before.get(key), after.get(key), f"{name}.{key}".lstrip("."))
    elif isinstance(before, list) and isinstance(after, list) and len(before + after) > _FEW_VALUES:
        yield from _changed_items(before, after, name)
    elif _text(before) != _text(after):
        yield Setting(name, _text(before), _text(after))


def _with_fields(rows: list[list[Any]] | None, fields: Sequence[str]) -> list[dict[str, Any]]:
    """Less the line of the file, which moves whenever a row above it comes or goes."""
    return [
        {name: value for name, value in zip(fields, row, strict=False) if name != "line"}
        for row in rows or ()
    ]


def _are_rows(value: Any) -> bool:
    return value is None or (isinstance(value, list) and all(isinstance(v, dict) for v in value))


def _by_label(*sides: list[dict[str, Any]] | None) -> list[dict[str, Any]]:
    lists = [rows or [] for rows in sides]
    for field in ("name", Requirement._fields[0], CirafPoint._fields[0]):
        labelled = [{str(row[field]): row for row in rows if field in row} for rows in lists]
        if list(map(len, labelled)) == list(map(len, lists)):
            return labelled
    placed: list[dict[str, Any]] = [{}, {}]
    for old, new in _changed_places(*lists):
        placed[0] |= {str(place + 1): lists[0][place] for place in old}
        # A changed row keeps its old place as its label, and an added one has its new place.
        labels = [*(str(place + 1) for place in old), *(f"{n + 1} (new)" for n in new[len(old) :])]
        placed[1] |= {label: lists[1][place] for label, place in zip(labels, new, strict=False)}
    return placed


def _changed_places(before: list[Any], after: list[Any]) -> Iterator[tuple[range, range]]:
    old, new = ([json.dumps(item, sort_keys=True) for item in items] for items in (before, after))
    for kind, start, end, new_start, new_end in SequenceMatcher(None, old, new).get_opcodes():
        if kind != "equal":
            yield range(start, end), range(new_start, new_end)


def _changed_items(before: list[Any], after: list[Any], name: str) -> Iterator[Setting]:
    for old, new in _changed_places(before, after):
        for place, then, now in zip_longest(old or new, old, new):
            label = f"{name}.{(now if place is None else place) + 1}"
            yield from differences(
                None if then is None else before[then], None if now is None else after[now], label
            )


def _text(value: Any) -> str | None:
    if value is None or value == []:
        return None
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
