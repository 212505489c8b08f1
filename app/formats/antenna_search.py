"""Finds the antenna files that inputs name, often with the paths of another machine."""

import os
import re
import warnings
from collections.abc import Sequence
from pathlib import Path

from skywave.schemas.antenna_notation import split_notation
from skywave.schemas.errors import InputError, InputWarning

ANTENNA_FOLDERS = "SKYWAVE_ANTENNAS"


def names_a_file(antenna: object) -> bool:
    """Whether an antenna's text is a file's name, rather than a type or a notation."""
    return (
        isinstance(antenna, str)
        and re.search(r"\.\w+$", antenna) is not None
        and not ("/" in antenna and split_notation(antenna))
    )


def find_antenna_file(name: str, beside: Path) -> Path:
    """As written, or else with ever fewer of its leading folders, in any letter case."""
    if os.path.isfile(beside / name):  # noqa: PTH113 (Path's own raises for too long a name)
        return beside / name
    others = filter(None, os.environ.get(ANTENNA_FOLDERS, "").split(os.pathsep))
    folders = [beside, *(Path(other).expanduser() for other in others)]
    parts = [part for part in re.split(r"[\\/]", name.strip()) if part not in ("", ".")]
    for start in range(len(parts)):
        for folder in folders:
            if found := _in_any_case(folder, parts[start:]):
                if start:
                    message = f"The antenna file '{name}' is taken to be {found.absolute()}."
                    warnings.warn(message, InputWarning, stacklevel=2)
                return found
    raise InputError(
        f"the antenna file '{name}' was not found. Looked in "
        f"{' and '.join(str(folder.absolute()) for folder in folders)}, in any letter case, with "
        f"and without its folders. Copy it there, or set {ANTENNA_FOLDERS} to the folder that "
        r"has it, such as VOACAP's itshfbc\antennas."
    )


def _in_any_case(path: Path, parts: Sequence[str]) -> Path | None:
    for part in parts:
        try:
            names = ["..", *(entry.name for entry in path.iterdir())]
        except OSError:
            return None
        fits = [part] if part in names else [n for n in names if n.casefold() == part.casefold()]
        if len(fits) > 1:
            raise InputError(
                f"'{part}' could be {' or '.join(sorted(fits))} in {path}. Write it as one of them."
            )
        if not fits:
            return None
        path /= fits[0]
    return path if path.is_file() else None
