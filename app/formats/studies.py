"""Reads whatever `skywave run` is given as a study."""

import hashlib
import os
import re
from collections.abc import Callable, Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any, NoReturn

from skywave.formats import lists
from skywave.formats.code_pages import reading_in
from skywave.formats.hfcc import read_schedule_files, refuse_lone_schedule
from skywave.formats.hfcc.requirements import is_schedule
from skywave.formats.iturhfprop.input_file import is_iturhfprop, read_iturhfprop
from skywave.formats.measurements import read_measurements
from skywave.formats.named_antennas import read_antenna_files
from skywave.formats.own_tables import read_own_tables
from skywave.formats.r12 import look_up_r12
from skywave.formats.short_forms import spell_out_circuits
from skywave.formats.sniffing import first_text, is_workbook
from skywave.formats.text import read_bytes, recording_inputs
from skywave.formats.unchecked_study import Draft, Entries, mappings_in
from skywave.formats.voacap.decks import is_deck, read_deck
from skywave.formats.voacap.keyed_lines import has_keyed_lines
from skywave.formats.voacap.saved_files import read_saved_file
from skywave.formats.voacap.site_lists import is_circuit_batch, is_site_list
from skywave.formats.yaml_file import read_yaml
from skywave.schemas.errors import InputError
from skywave.schemas.lfmf_methods import LFMF_METHODS
from skywave.schemas.methods import plain_method_name
from skywave.schemas.study import Study
from skywave.schemas.study.base import Location
from skywave.schemas.study.circuit_list import WrittenList
from skywave.warehouse.collector import collector_paused

EXAMPLE = Path(__file__).parents[1] / "example.yaml"

Source = str | os.PathLike[str] | Mapping[str, Any] | None
_Sections = list[tuple[Location, dict[str, Any]]]

_STUDY_SUFFIXES = (".yaml", ".yml", ".json")
_STUDY_KEY = re.compile(r"^(?:months?|stations|circuits|areas):", re.MULTILINE)
_LIST_NEEDS = {
    "month": "Add a month column, or give --month 2027-01",
    "r12": "Add an r12 column, with the published sunspot number multiplied by 0.6",
    "frequency_mhz": "Add a frequency_mhz column",
}
LIST_READERS: dict[str | int, Callable[[Path], Entries]] = {
    "stations": lists.read_stations,
    "circuits": lists.read_circuits,
    "points": lists.read_points,
    "measurements": read_measurements,
}


@dataclass(frozen=True)
class LoadedStudy:
    """`inputs` has the SHA-256 of each file read, by its path in the study's folder or its name.

    Where the study has its file's name, `origin` is a hash of that file's path.
    """

    study: Study
    inputs: dict[str, str]
    origin: str = ""


@collector_paused()
def load_study(
    source: Source, method: str | None = None, month: str | None = None, today: date | None = None
) -> LoadedStudy:
    """From a file, a mapping of a study's keys, or the example. `month` replaces every month."""
    with recording_inputs() as inputs:
        if isinstance(source, Mapping):
            draft, folder = Draft(deepcopy(dict(source)), {(): _keys_as_place}), Path()
        else:
            path = EXAMPLE if source is None else Path(source)
            draft, folder = read_draft(path), path.parent
        study = complete(draft, folder, method, month, today)
    return LoadedStudy(study, _by_short_names(inputs, folder.resolve()), _origin(source, study))


def _origin(source: Source, study: Study) -> str:
    if source is None or isinstance(source, Mapping) or Path(source).stem != study.name:
        return ""
    return hashlib.sha256(os.fsencode(Path(source).resolve())).hexdigest()[:16]


def _by_short_names(inputs: dict[str, str], folder: Path) -> dict[str, str]:
    """Runs are sent to others, who need not learn the sender's folders."""
    named: dict[str, str] = {}
    for source, sha256 in inputs.items():
        name, path = source, Path(source)
        if path.is_absolute():
            name = path.relative_to(folder).as_posix() if path.is_relative_to(folder) else path.name
        named[f"{name} ({len(named) + 1})" if name in named else name] = sha256
    return named


def complete(
    draft: Draft,
    folder: Path,
    method: str | None = None,
    month: str | None = None,
    today: date | None = None,
) -> Study:
    """Puts in the draft all that it refers to, from `folder`, and checks it."""
    if draft.kind == "batch":
        raise InputError(
            f"{draft.place(())} is a batch of VOACAP's circuits, which has no months, R12 or "
            "frequencies. `skywave convert` writes a study of it, in which to give them."
        )
    today = today or datetime.now(UTC).date()
    sections = list(mappings_in(draft.data))
    code_page = draft.data.pop("encoding", None)  # The stored study has no files left to decode.
    with reading_in(code_page, draft.place(("encoding",)) if code_page else ""):
        sections += _read_named_lists(draft, sections, folder)
        read_antenna_files(draft, sections, folder)
        read_schedule_files(draft, folder)
        read_own_tables(draft, folder)
    spell_out_circuits(draft)
    _override(draft, method, month)
    if draft.kind == "list":
        _require_whole_rows(draft)
    look_up_r12(draft, folder, today)
    return draft.check(today)


def _keys_as_place(location: Location) -> str:
    return " > ".join(f"item {k + 1}" if isinstance(k, int) else k for k in location) or "The study"


def read_draft(path: Path) -> Draft:
    """A file's kind is told by its content, or else by its suffix."""
    draft = _reader_of(path)(path)
    draft.data = {"name": path.stem} | draft.data
    return draft


def _reader_of(path: Path) -> Callable[[Path], Draft]:
    suffix, text = path.suffix.lower(), first_text(path)
    if is_workbook(read_bytes(path)):
        return _read_list
    for is_its_kind, reader in (
        (is_iturhfprop, read_iturhfprop),
        (is_schedule, refuse_lone_schedule),
        (is_deck, read_deck),
        (has_keyed_lines, read_saved_file),
    ):
        if is_its_kind(text):
            return reader
    if suffix in _STUDY_SUFFIXES or _STUDY_KEY.search(text):
        return _read_study
    if suffix in lists.SHEET_SUFFIXES:
        return _read_list
    if is_circuit_batch(text):
        return _read_batch
    if is_site_list(text):
        return _refuse_lone_sites
    by_suffix = {".txt": _read_list, ".in": read_iturhfprop, ".dat": read_deck, ".voa": read_deck}
    if suffix in by_suffix:
        return by_suffix[suffix]
    raise InputError(
        f"{path}: the kind of file is not known. Give a study (.yaml), a circuit list "
        f"({', '.join(lists.SHEET_SUFFIXES)}), an ITURHFProp input file, or a deck, map or saved "
        "circuit of VOACAP, ICEPAC or REC533."
    )


def _read_list(path: Path) -> Draft:
    return Draft({"circuits": Path(path.name)}, {(): lambda location: str(path)}, "list")


def _read_batch(path: Path) -> Draft:
    return replace(_read_list(path), kind="batch")


def _refuse_lone_sites(path: Path) -> NoReturn:
    raise InputError(
        f"{path} is a list of places, which cannot run by itself. Name it in a study, as "
        f"`stations: {path.name}` or as an area's `points`. `skywave init` writes a study."
    )


def _require_whole_rows(draft: Draft) -> None:
    """A list that is run by itself has no study to give what its rows lack."""
    circuits: WrittenList = draft.data["circuits"]
    for number in sorted({number for number, _ in circuits.shared_keys()}):
        given = {*circuits[number], *(["month"] if "months" in draft.data else [])}
        if missing := [key for key in _LIST_NEEDS if key not in given]:
            raise InputError(
                f"{draft.place(('circuits', number))}: the row has no {' and no '.join(missing)}. "
                f"{'. '.join(_LIST_NEEDS[key] for key in missing)}. Or give them once for all "
                "rows, in a study that names this list: `skywave convert` writes one."
            )


def _read_study(path: Path) -> Draft:
    file = read_yaml(path)
    if not isinstance(file.data, dict):
        raise InputError(f"{path}: a study is keys with values, such as `months: 2027-01`.")
    return Draft(file.data, {(): file.place})


def _read_named_lists(draft: Draft, sections: _Sections, folder: Path) -> _Sections:
    """Where a list is given as a file's name, puts its entries. Gives those that have antennas."""
    equipped: _Sections = []
    for location, section in sections:
        for key, value in section.items():
            if key in LIST_READERS and isinstance(value, str | os.PathLike):
                is_lfmf = (*location, key) == ("lfmf", "circuits")
                read = lists.read_lfmf_circuits if is_lfmf else LIST_READERS[key]
                entries, draft.sources[*location, key] = read(folder / value)
                numbered: Iterable[tuple[int, dict[str, Any]]]
                if isinstance(entries, WrittenList) and not location:
                    section[key], numbered = entries, entries.shared_keys()
                else:
                    section[key] = list(entries)
                    numbered = enumerate(section[key])
                equipped += [
                    ((*location, key, number), entry)
                    for number, entry in numbered
                    if "tx_antenna" in entry or "rx_antenna" in entry
                ]
    return equipped


def _override(draft: Draft, method: str | None, month: str | None) -> None:
    if method is not None and plain_method_name(method) in LFMF_METHODS:
        if not isinstance(lfmf := draft.data.get("lfmf"), dict):
            raise InputError(f"--method: {method} is for LF and MF, and the study has no `lfmf`.")
        lfmf["method"] = method
    elif method is not None:
        draft.data["method"] = method
        draft.sources["method",] = lambda location: "--method"
    if month is not None:
        for location, section in list(mappings_in(draft.data)):
            if location[:1] not in (("sunspots",), ("measurements",)):
                section.pop("month", None)
                section.pop("months", None)
        draft.data["months"] = month
        draft.sources["months",] = lambda location: "--month"
