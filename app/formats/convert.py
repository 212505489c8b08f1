"""Writes the study that another tool's file, or a circuit list, amounts to."""

import os
from copy import deepcopy
from pathlib import Path
from typing import Any

import yaml

from skywave.formats.code_pages import reading_in
from skywave.formats.lists import read_circuits
from skywave.formats.studies import complete, read_draft
from skywave.schemas.errors import InputError

# What a list's rows may lack, as the study's keys. A blank is refused until it is filled in.
_BLANKS = {"month": "months", "r12": "r12", "frequency_mhz": "frequencies_mhz"}


def study_text(source: Path, folder: Path, encoding: str | None = None) -> str:
    """The files that it names are given from `folder`, where the study is to be kept."""
    with reading_in(encoding):
        keys, blanks = _keys_and_blanks(source, encoding)
    body = yaml.safe_dump(
        _tidied(keys, folder),
        sort_keys=False,
        default_flow_style=None,
        allow_unicode=True,
        width=100,
    )
    if body.startswith("{"):  # Keys that hold no list would all be put on one line.
        body = yaml.safe_dump(_tidied(keys, folder), sort_keys=False, allow_unicode=True)
    to_fill = "".join(f"{key}:  # Fill this in.\n" for key in blanks)
    return f"# Converted from {' '.join(source.name.split())}.\n{body}{to_fill}"


def _keys_and_blanks(source: Path, encoding: str | None) -> tuple[dict[str, Any], list[str]]:
    draft = read_draft(source)
    if draft.kind in ("list", "batch"):
        rows, _ = read_circuits(source)
        blanks = [key for column, key in _BLANKS.items() if any(column not in r for r in rows)]
        keys = draft.data | {"circuits": source} | ({"encoding": encoding} if encoding else {})
    elif draft.kind == "study":
        raise InputError(f"{source} is a study already. `skywave check` validates it.")
    else:
        blanks, keys = [], deepcopy(draft.data)
        complete(draft, source.parent)
    return keys, blanks


def _tidied(value: Any, folder: Path, key: str = "") -> Any:
    if isinstance(value, dict):
        return {name: _tidied(item, folder, name) for name, item in value.items()}
    if isinstance(value, list):
        items = [_tidied(item, folder) for item in value]
        return items[0] if len(items) == 1 and key not in ("circuits", "areas", "points") else items
    if isinstance(value, Path):
        try:
            return Path(os.path.relpath(value.resolve(), folder.resolve())).as_posix()
        except ValueError:  # It is on another drive.
            return value.resolve().as_posix()
    return int(value) if isinstance(value, float) and value.is_integer() else value
