"""Reads whatever `skywave run` is given as a study."""

import os
from collections.abc import Callable, Iterator, Mapping
from copy import deepcopy
from dataclasses import dataclass
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

from skywave.formats import lists
from skywave.formats.antenna_files import read_antenna_file
from skywave.formats.draft import Draft
from skywave.formats.hfcc import read_schedule_files
from skywave.formats.text import read_bytes, recording_inputs
from skywave.formats.yaml_file import read_yaml
from skywave.schemas.errors import InputError
from skywave.schemas.study import Study
from skywave.schemas.study.base import Location

EXAMPLE = Path(__file__).parents[1] / "example.yaml"

Source = str | os.PathLike[str] | Mapping[str, Any] | None

_LIST_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")
_LIST_READERS: dict[str | int, Callable[[Path], lists.Entries]] = {
    "stations": lists.read_stations,
    "circuits": lists.read_circuits,
    "points": lists.read_points,
}


@dataclass(frozen=True)
class LoadedStudy:
    """`inputs` has the SHA-256 of each file that was read."""

    study: Study
    inputs: dict[str, str]


def load_study(
    source: Source, method: str | None = None, month: str | None = None, today: date | None = None
) -> LoadedStudy:
    """From a file, a mapping of a study's keys, or the example. `month` replaces every month."""
    with recording_inputs() as inputs:
        if isinstance(source, Mapping):
            draft, folder = Draft(deepcopy(dict(source)), {(): _keys_as_place}), Path()
        else:
            path = EXAMPLE if source is None else Path(source)
            draft, folder = _read_draft(path), path.parent
            draft.data.setdefault("name", path.stem)
        _read_named_lists(draft, folder)
        _read_antenna_files(draft, folder)
        read_schedule_files(draft, folder)
        _override(draft, method, month)
        return LoadedStudy(draft.check(today), inputs)


def _keys_as_place(location: Location) -> str:
    return " > ".join(f"item {k + 1}" if isinstance(k, int) else k for k in location) or "The study"


def _read_draft(path: Path) -> Draft:
    suffix = path.suffix.lower()
    if suffix in _LIST_SUFFIXES:
        return Draft({"circuits": path.name}, {(): lambda location: str(path)})
    if suffix not in (".yaml", ".yml", ".json"):
        read_bytes(path)  # A missing file is the likelier fault.
        raise InputError(
            f"{path}: the kind of file is not known. A study ends in .yaml, and a circuit list in "
            f"{', '.join(_LIST_SUFFIXES)}."
        )
    file = read_yaml(path)
    if not isinstance(file.data, dict):
        raise InputError(f"{path}: a study is keys with values, such as `months: 2027-01`.")
    return Draft(file.data, {(): file.place})


def mappings_in(value: Any, location: Location = ()) -> Iterator[tuple[Location, dict[str, Any]]]:
    """Every mapping in a draft, with its place as the study model will count it."""
    if isinstance(value, dict):
        by_name = bool(location) and location[-1] in (*_LIST_READERS, "areas")
        if not by_name:
            yield location, value
        for number, (key, item) in enumerate(value.items()):
            yield from mappings_in(item, (*location, number if by_name else key))
    elif isinstance(value, list):
        for number, item in enumerate(value):
            yield from mappings_in(item, (*location, number))


def _read_named_lists(draft: Draft, folder: Path) -> None:
    """Where a list is given as a file's name, puts that file's entries."""
    for location, section in list(mappings_in(draft.data)):
        for key, value in section.items():
            if key in _LIST_READERS and isinstance(value, str | os.PathLike):
                section[key], draft.sources[*location, key] = _LIST_READERS[key](folder / value)


def _read_antenna_files(draft: Draft, folder: Path) -> None:
    """Where an antenna names a `file`, puts the model that the file holds."""
    read = cache(read_antenna_file)
    for location, antenna in list(mappings_in(draft.data)):
        if "file" in antenna and {"tx_antenna", "rx_antenna"} & set(location[-2:]):
            try:
                antenna["model"] = read(folder / str(antenna.pop("file")))
            except InputError as error:
                raise InputError(f"{draft.place((*location, 'file'))}: {error}") from None


def _override(draft: Draft, method: str | None, month: str | None) -> None:
    if method is not None:
        draft.data["method"] = method
        draft.sources["method",] = lambda location: "--method"
    if month is not None:
        for _, section in list(mappings_in(draft.data)):
            section.pop("month", None)
            section.pop("months", None)
        draft.data["months"] = month
        draft.sources["months",] = lambda location: "--month"
