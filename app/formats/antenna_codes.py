"""The antenna descriptions of HFCC's and ITU's schedules, such as AHR(S)4/4/0.5, as models."""

import math
from typing import Any

from pydantic import ValidationError

from skywave.schemas.antenna_notation import expand_notation, split_notation
from skywave.schemas.antennas import ANTENNA_MODEL, AntennaModel
from skywave.schemas.errors import InputError

APPROXIMATIONS = {
    "EHR": "end-fed dipoles are taken as centre-fed, which differs off the design frequency",
    "HX": "crossed dipoles are taken as a quadrant antenna at the same height",
    "VM": "the earth system is taken as lossless, and as too small to shape the pattern",
}
_CUT_FOR_A_FREQUENCY = {"curtain", "tropical", "quadrant"}
_STEEPEST_BOOM_DEG = 75


def model_for(
    description: str, slew_deg: float = 0, design_frequency_mhz: float | None = None
) -> tuple[AntennaModel, str | None]:
    """The model for a description, and what was approximated, or None where nothing was.

    A design frequency of None or 0 is the working frequency; antennas sized in metres need none.
    A schedule's azimuth includes the slew, so the boresight is that azimuth less the model's
    `slew_deg`, which only a curtain has.
    """
    notation = split_notation(description)
    if notation is None:
        raise InputError(
            f"The antenna '{description.strip()}' has no dimensions to model. "
            "Describe it in the antenna table in a notation such as AHR(S)4/4/0.5."
        )
    try:
        keys, notes = _nearest_keys(*notation)
        if design_frequency_mhz and keys["type"] in _CUT_FOR_A_FREQUENCY:
            keys["design_frequency_mhz"] = design_frequency_mhz
        if keys["type"] == "curtain" and float(keys["dipoles_wide"]) > 1:
            keys["slew_deg"] = slew_deg
        elif slew_deg:
            notes.append(f"it cannot slew, so the whole antenna is turned by {slew_deg:g}°")
        return ANTENNA_MODEL.validate_python(keys), "; ".join(notes) or None
    except ValueError as error:
        fault = first_fault(error) if isinstance(error, ValidationError) else error
        raise InputError(f"The antenna '{description.strip()}' has no model: {fault}") from None


def first_fault(error: ValidationError) -> str:
    """A sentence on the first thing that is wrong with an antenna's keys."""
    fault = error.errors()[0]
    if fault["type"] == "value_error":
        return fault["msg"].removeprefix("Value error, ")
    return f"{fault['loc'][-1]} is {fault['input']}. {fault['msg']}."


def _nearest_keys(letters: str, numbers: list[str]) -> tuple[dict[str, Any], list[str]]:
    match letters:
        case "EHR" | "EHRS":
            return expand_notation("CHR", numbers), [APPROXIMATIONS["EHR"]]
        case "HX":
            return expand_notation("HQ", ["1", *numbers]), [APPROXIMATIONS["HX"]]
        case "VM":
            return {"type": "monopole", "height_m": numbers[0]}, [APPROXIMATIONS["VM"]]
        case "LPV":
            keys, notes = _log_periodic(numbers)
            return keys, ["vertical elements are taken as horizontal, at the same heights", *notes]
        case "LPH":
            return _log_periodic(numbers)
    return expand_notation(letters, numbers), []


def _log_periodic(numbers: list[str]) -> tuple[dict[str, Any], list[str]]:
    """A boom that would stand on end and fire at the ground was measured along the ground."""
    keys: dict[str, Any] = expand_notation("LPH", numbers)
    length_m = float(keys["boom_length_m"])
    rise_m = abs(float(keys["longest_height_m"]) - float(keys["shortest_height_m"]))
    if rise_m <= length_m * math.sin(math.radians(_STEEPEST_BOOM_DEG)):
        return keys, []
    keys["boom_length_m"] = math.hypot(length_m, rise_m)
    return keys, [f"the boom's {length_m:g} m is taken as level distance, as it rises {rise_m:g} m"]
