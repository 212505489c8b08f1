"""Antenna files of VOACAP, ICEPAC, REC533 and ITURHFProp.

A file has a title, a count of parameters, one line for each of them, and then any gains.
Parameter 1 is the maximum gain and parameter 2 the type.
"""

import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from skywave.formats.antenna_codes import APPROXIMATIONS, first_fault
from skywave.formats.text import read_text
from skywave.schemas.antennas import ANTENNA_MODEL, AntennaModel
from skywave.schemas.errors import InputError, InputWarning
from skywave.transforms.antennas import peak_gain_dbi

CONSTANT_GAIN, _BY_AZIMUTH = 0, 13
_ELEVATIONS = 91
_WAVELENGTH_M_MHZ = 299.792458
_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)
# Fortran's columns let a minus sign touch the number before it: -11.700-11.700.
_WORD = re.compile(r"-?(?:[eE]-|[^\s-])+|-")
_PARAMETER_MARK = re.compile(r"\[\s*(\d+)\s*\]")

_Keys = dict[str, Any]


@dataclass(frozen=True)
class _File:
    path: Path
    lines: list[tuple[int, str]]
    """The lines after the title that are not blank, with their numbers."""

    def number(self, line: int, word: str) -> float:
        if not _NUMBER.fullmatch(word):
            raise InputError(
                f"{self.path}, line {line}: '{word[:30]}' is not a number. "
                "Write it with a decimal point, and part numbers with spaces."
            )
        return float(word)

    def count(self) -> int:
        first = self.lines[0][1].split()[0] if self.lines else ""
        if not re.fullmatch("[0-9]{1,3}", first):
            raise InputError(
                f"{self.path} is not an antenna file: the line after the title should start with "
                "the number of parameters. Give a file in VOACAP's antenna format."
            )
        return int(first)

    def parameter(self, index: int) -> float:
        if index > min(self.count(), len(self.lines) - 1):
            raise InputError(f"{self.path}: parameter [{index}] is missing. Restore the header.")
        line, text = self.lines[index]
        if (mark := _PARAMETER_MARK.search(text)) and int(mark[1]) != index:
            raise InputError(
                f"{self.path}, line {line}: parameter [{index}] belongs here, not {mark[0]}. "
                "Give each parameter once, in order."
            )
        return self.number(line, text.replace("[", " [").split()[0])

    def rows(self, labels: range, lead: int, name: str) -> list[list[float]]:
        """A row of gains for each label. `lead` numbers come first, of which the label is one."""
        numbers = [
            (line, self.number(line, word))
            for line, text in self.lines[self.count() + 1 :]
            for word in _WORD.findall(text)
        ]
        width = lead + _ELEVATIONS
        for label, (line, found) in zip(labels, numbers[::width], strict=False):
            if lead and found != label:
                raise InputError(
                    f"{self.path}, line {line}: {name} {label} should start here, not {found:g}. "
                    f"Give every {name} in order, each with {_ELEVATIONS} gains."
                )
        if len(numbers) != len(labels) * width:
            raise InputError(
                f"{self.path}: this type has {len(labels) * width:,} numbers after its header, "
                f"but the file has {len(numbers):,}. Check that it is whole, and its type."
            )
        values = [value for _, value in numbers]
        return [values[start + lead : start + width] for start in range(0, len(values), width)]

    def plus_maximum(self, row: list[float]) -> list[float]:
        maximum = self.parameter(1)
        return [round(gain + maximum, 6) for gain in row]

    def ground(self) -> _Keys:
        return {"permittivity": self.parameter(3), "conductivity_s_per_m": self.parameter(4)}

    def keys(self, first: int, *names: str) -> _Keys:
        return {name: self.parameter(index) for index, name in enumerate(names, first)}

    def sizes(self, first: int, *names: str) -> _Keys:
        """A negative size is in wavelengths."""
        return {
            f"{name}_{'wavelengths' if size < 0 else 'm'}": abs(size)
            for name, size in self.keys(first, *names).items()
        }

    def tell_of_approximation(self, letters: str) -> None:
        warnings.warn(f"{self.path}: {APPROXIMATIONS[letters]}.", InputWarning, stacklevel=2)


def _open(path: Path) -> _File:
    # Only the title and the labels can be in a code page, and neither is kept.
    lines = enumerate(read_text(path, legacy_encoding="latin-1").split("\n"), start=1)
    filled = [(number, text.replace("−", "-")) for number, text in lines if text.strip()]
    untitled = bool(filled) and re.fullmatch(r"[\d\s]+parameters\s*", filled[0][1]) is not None
    return _File(path, filled if untitled else filled[1:])


class AntennaFile(NamedTuple):
    """`gain_db` is to be added to the model's pattern. `maximum_dbi` is the header's."""

    kind: float
    model: AntennaModel
    maximum_dbi: float
    gain_db: float

    @property
    def is_relative(self) -> bool:
        """Whether it is a type 13 table that leaves out the gain that its header gives."""
        if self.kind != _BY_AZIMUTH:
            return False
        peak_dbi = float(peak_gain_dbi(self.model, 10))
        return abs(peak_dbi) < abs(peak_dbi - self.maximum_dbi)


def antenna_file_type(path: Path) -> float:
    return _open(path).parameter(2)


def open_antenna_file(path: Path) -> AntennaFile:
    """Its header gives the type, whatever its suffix."""
    file = _open(path)
    kind = file.parameter(2)
    if kind not in _READERS:
        raise InputError(
            f"{path}: antenna type {kind:g} cannot be read; types "
            f"{', '.join(map(str, _READERS))} can. Export the pattern as type 13 or 14, "
            "or describe the antenna in the study with one of skywave's models."
        )
    keys = _READERS[kind](file)
    gain_db = keys.pop("gain_db", 0.0)
    try:
        return AntennaFile(kind, ANTENNA_MODEL.validate_python(keys), file.parameter(1), gain_db)
    except ValidationError as error:
        raise InputError(f"{path}: {first_fault(error)} Correct the file.") from None


def design_keys(written: float) -> _Keys:
    """VOACAP's design frequency is in MHz, or is the working frequency's ratio to it.

    Any other value, such as 0, has the antenna cut afresh for each frequency.
    """
    if 2 <= written <= 30:
        return {"design_frequency_mhz": written}
    return {"design_ratio": written if 0.7 <= written <= 1.4 else 1.0}


def _constant(file: _File) -> _Keys:
    gain = file.parameter(1)
    return {"type": "elevation_table", "gains_dbi": [gain, gain]} if gain else {"type": "isotropic"}


def _upright_dipoles(file: _File) -> _Keys:
    return {
        "type": "curtain",
        "ground": file.ground(),
        **file.keys(6, "dipoles_wide", "dipoles_high"),
        **design_keys(file.parameter(8)),
        **file.keys(9, "height_wavelengths", "slew_deg"),
    }


def _curtain_with_screen(file: _File) -> _Keys:
    """The screen's spacing is in metres, for the file's design or else its operating frequency."""
    keys = _upright_dipoles(file)
    mhz = keys.get("design_frequency_mhz") or file.parameter(5)
    return keys | {
        "reflector_distance_wavelengths": file.parameter(11),
        "screen_spacing_wavelengths": file.parameter(12) * mhz / _WAVELENGTH_M_MHZ,
        "screen_wire_diameter_mm": file.parameter(13),
    }


def _curtain_with_tuned_reflector(file: _File) -> _Keys:
    ratio = file.parameter(11)
    return _upright_dipoles(file) | {"reflector": "tuned", "reflector_current_ratio": ratio}


def _end_fed_curtain(file: _File) -> _Keys:
    file.tell_of_approximation("EHR")
    return _curtain_with_tuned_reflector(file)


def _tropical(file: _File) -> _Keys:
    if slew := file.parameter(10):
        raise InputError(
            f"{file.path}: the tropical array is slewed by {slew:g}°, parameter [10], which "
            "skywave cannot model. Export its pattern as type 13."
        )
    return {
        "type": "tropical",
        "ground": file.ground(),
        **file.keys(6, "dipoles_wide", "dipoles_deep"),
        **design_keys(file.parameter(8)),
        "height_wavelengths": file.parameter(9),
    }


def _quadrant(file: _File) -> _Keys:
    sizes = design_keys(file.parameter(6)) | {"height_wavelengths": file.parameter(7)}
    return {"type": "quadrant", "ground": file.ground(), **sizes}


def _crossed_dipoles(file: _File) -> _Keys:
    file.tell_of_approximation("HX")
    return _quadrant(file)


def _monopole_on_radials(file: _File) -> _Keys:
    file.tell_of_approximation("VM")
    return {"type": "monopole", "ground": file.ground(), "height_m": file.parameter(6)}


def _monopole(file: _File) -> _Keys:
    sizes = file.sizes(6, "height")
    return {"type": "monopole", "ground": file.ground(), **sizes, "gain_db": file.parameter(7)}


def _log_periodic(file: _File) -> _Keys:
    """The file gives whole lengths, unlike the LPH notation."""
    return {
        "type": "log_periodic",
        "ground": file.ground(),
        "elements": file.parameter(6),
        "shortest_half_length_m": file.parameter(7) / 2,
        "longest_half_length_m": file.parameter(8) / 2,
        **file.keys(9, "boom_length_m", "shortest_height_m", "longest_height_m"),
        "feeder_impedance_ohm": file.parameter(12),
    }


def _rhombic(file: _File) -> _Keys:
    sizes = file.keys(6, "leg_length_m", "height_m", "half_obtuse_angle_deg")
    return {"type": "rhombic", "ground": file.ground(), **sizes}


def _by_elevation(file: _File) -> _Keys:
    [row] = file.rows(range(1), 0, "row")
    return {"type": "elevation_table", "gains_dbi": file.plus_maximum(row)}


def _by_azimuth(file: _File) -> _Keys:
    """VOACAP adds the header's maximum to this table and ITURHFProp does not, so it is left out."""
    return {"type": "azimuth_table", "gains_dbi": file.rows(range(360), 1, "azimuth")}


def _by_frequency(file: _File) -> _Keys:
    """Each row starts with its frequency and an efficiency, which is no part of the gain."""
    frequencies = range(1, 31)
    rows = [file.plus_maximum(row) for row in file.rows(frequencies, 2, "frequency")]
    return {"type": "frequency_table", "frequencies_mhz": list(frequencies), "gains_dbi": rows}


def _dipole(file: _File) -> _Keys:
    sizes = file.sizes(6, "length", "height")
    return {"type": "dipole", "ground": file.ground(), **sizes, "gain_db": file.parameter(8)}


_READERS: dict[float, Callable[[_File], _Keys]] = {
    0: _constant,
    1: _curtain_with_screen,
    2: _curtain_with_tuned_reflector,
    3: _end_fed_curtain,
    4: _tropical,
    5: _log_periodic,
    7: _rhombic,
    8: _quadrant,
    9: _crossed_dipoles,
    10: _monopole_on_radials,
    11: _by_elevation,
    13: _by_azimuth,
    14: _by_frequency,
    22: _monopole,
    23: _dipole,
}
