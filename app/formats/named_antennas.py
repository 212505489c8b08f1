"""Where a study's antenna names a file, puts the model that the file holds."""

import os
import warnings
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from skywave.formats.antenna_files import AntennaFile, open_antenna_file
from skywave.formats.antenna_search import find_antenna_file, names_a_file
from skywave.formats.unchecked_study import Draft
from skywave.schemas.errors import InputError, InputWarning
from skywave.schemas.study.base import Location
from skywave.schemas.study.installations import Antenna
from skywave.schemas.values import parse_number

_DESIGN_KEYS = {"design_frequency_mhz", "design_ratio"}


def read_antenna_files(
    draft: Draft, sections: Iterable[tuple[Location, dict[str, Any]]], folder: Path
) -> None:
    @cache
    def file_called(name: str) -> AntennaFile:
        return open_antenna_file(find_antenna_file(name, folder))

    @cache
    def tell_if_relative(name: str) -> None:
        if (file := file_called(name)).is_relative:
            warnings.warn(
                f"{name}: the header's {file.maximum_dbi:g} dBi is not added to this type 13 "
                "table. ITURHFProp leaves it out too, but VOACAP adds it. In a study, write "
                f"gain_db: {file.maximum_dbi:g} beside the file to add it, or gain_db: 0 not to.",
                InputWarning,
                stacklevel=2,
            )

    def inlined(antenna: Any, location: Location) -> Any:
        if isinstance(antenna, list | tuple):
            return [inlined(one, (*location, number)) for number, one in enumerate(antenna)]
        if names_a_file(antenna) or isinstance(antenna, os.PathLike):
            antenna = {"file": antenna}
        if not isinstance(antenna, dict) or "file" not in antenna:
            return antenna
        keys = dict(antenna)
        try:
            file = file_called(name := str(keys.pop("file")))
            if "gain_db" not in keys:
                tell_if_relative(name)
            return _amended(file, keys)
        except (InputError, ValueError) as error:
            raise InputError(f"{draft.place((*location, 'file'))}: {error}") from None

    for location, section in sections:
        for key in ("tx_antenna", "rx_antenna"):
            if key in section:
                section[key] = inlined(section[key], (*location, key))


def _amended(file: AntennaFile, keys: dict[str, Any]) -> dict[str, Any]:
    """The keys that stand beside a file replace its own, but a gain is added to the file's."""
    if keys.keys() & {"type", "model"}:
        raise InputError("the file gives the antenna's type. Remove one of the two.")
    if file.gain_db:
        keys = keys | {"gain_db": file.gain_db + parse_number(keys.get("gain_db", 0))}
    if keys.keys() <= Antenna.model_fields.keys():
        return {"model": file.model} | keys
    replaced = _DESIGN_KEYS if keys.keys() & _DESIGN_KEYS else None
    return file.model.model_dump(exclude_none=True, exclude=replaced) | keys
