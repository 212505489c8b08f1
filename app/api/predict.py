"""One circuit's predictions, with no warehouse and no Prefect."""

import re
from collections.abc import Callable, Iterable
from copy import deepcopy
from pathlib import Path
from typing import Any

import pandas as pd

from skywave.flows.in_memory import evaluate_predictions, evaluate_view
from skywave.formats.studies import complete
from skywave.formats.unchecked_study import Draft
from skywave.schemas.errors import InputError
from skywave.schemas.lfmf_methods import LFMF_METHODS
from skywave.schemas.methods import METHODS, plain_method_name
from skywave.schemas.study import Study
from skywave.schemas.study.base import Location
from skywave.schemas.study.lfmf_entries import LfmfCircuit
from skywave.schemas.tables import OWNERS

Place = str | tuple[float, float]
Frequency = float | str

_NOT_FOR_ONE_CIRCUIT = {
    "months", "name", "stations", "circuits", "areas", "networks", "schedule", "lfmf",
}  # fmt: skip
_FREQUENCY = re.compile(r"(\d+\.?\d*|\.\d+)\s*(mhz|khz|hz)?")
_PER_MHZ = {"mhz": 1, "khz": 1e3, "hz": 1e6}
_LFMF_MHZ, _LOWEST_HF_MHZ = (0.15, 1.7), 2


def predict(
    tx: Place,
    rx: Place,
    *,
    month: str | int,
    r12: float,
    frequencies_mhz: Frequency | Iterable[Frequency],
    **settings: Any,
) -> pd.DataFrame:
    """A row for each hour and frequency, with the result columns of the view `predictions`.

    `tx` and `rx` are (latitude, longitude), a Maidenhead locator, or text such as "52N19 2W43".
    `settings` are a study's other keys: `power_kw`, `required_snr_db`, `hours_utc`, `method`, …

    Up to 1.7 MHz, which may be written like "693 kHz", the method is P.1147: the columns are those
    of `lfmf_predictions`, and `settings` are the keys of an LF/MF circuit.
    """
    for key in settings.keys() & _NOT_FOR_ONE_CIRCUIT:
        cure = "Give `month`" if key == "months" else "Use `skywave.run`"
        raise InputError(f"{key}: `predict` does not take it. {cure}.")
    given = {"months": month, "r12": r12, "frequencies_mhz": frequencies_mhz, **settings}
    return predictions_of(checked(one_circuit(tx, rx, given, str), str))


def one_circuit(
    tx: Place, rx: Place, settings: dict[str, Any], name_of: Callable[[str], str]
) -> dict[str, Any]:
    """The keys of a study of one circuit. `name_of` tells what the user calls a setting."""
    study, given = (
        {"name": "predict", "stations": {"tx": tx, "rx": rx}},
        settings["frequencies_mhz"],
    )
    listed = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if frequencies_khz := _lfmf_frequencies(listed, name_of("frequencies_mhz")):
        return {**study, "lfmf": _lfmf_section(frequencies_khz, settings, name_of)}
    _refuse_lfmf_settings(settings, name_of)
    circuit = {"name": "circuit", "from": "tx", "to": "rx"}
    return {**settings, **study, "frequencies_mhz": listed, "circuits": [circuit]}


def checked(keys: dict[str, Any], name_of: Callable[[str], str]) -> Study:
    draft = Draft(deepcopy(keys), {(): lambda location: name_of(_key_at(location))})
    return complete(draft, Path())


def _key_at(location: Location) -> str:
    if location[0] == "stations":
        return ("tx", "rx")[int(location[1])]
    if location[:2] == ("lfmf", "circuits"):
        return str(location[3]) if location[3:] else "months"
    return str(location[1] if location[0] == "lfmf" else location[0])


def _lfmf_frequencies(values: list[Any], place: str) -> list[float]:
    """In kHz. It is empty if the frequencies are for HF's own checks to take or refuse."""
    low, others, unread = [], [], []
    for value in values:
        found = _FREQUENCY.fullmatch(str(value).strip().lower())
        mhz = round(float(found[1]) / _PER_MHZ[found[2] or "mhz"], 12) if found else None
        if found and mhz and not found[2] and _LFMF_MHZ[0] <= mhz / 1e3 <= _LFMF_MHZ[1]:
            raise InputError(
                f"{place}: '{value}' looks like kHz, but a number alone is MHz. "
                f"Write '{mhz:.9g} kHz' or {mhz / 1e3:.9g}."
            )
        if mhz is not None and mhz < _LFMF_MHZ[0]:
            raise InputError(
                f"{place}: '{value}' is below both methods. Use 150 to 1700 kHz or 2 to 30 MHz."
            )
        if mhz is not None and mhz < _LOWEST_HF_MHZ:
            low.append((round(mhz * 1e3, 9), value))
        elif mhz is not None:
            others.append(value)
        else:
            unread.append(value)
    if in_gap := [value for khz, value in low if khz > _LFMF_MHZ[1] * 1e3]:
        raise InputError(
            f"{place}: '{in_gap[0]}' is between 1.7 and 2 MHz, which neither method covers. "
            "Use 150 to 1700 kHz (P.1147) or 2 to 30 MHz (P.533)."
        )
    if low and unread:
        raise InputError(f"{place}: '{unread[0]}' is not a frequency. Write it like '693 kHz'.")
    if low and others:
        raise InputError(
            f"{place}: '{low[0][1]}' is LF or MF and '{others[0]}' is not. P.1147 and P.533 give "
            "different results, so ask for each band on its own, or put both in a study."
        )
    return sorted({khz for khz, _ in low})


def _lfmf_section(
    frequencies_khz: list[float], settings: dict[str, Any], name_of: Callable[[str], str]
) -> dict[str, Any]:
    own = {key: value for key, value in settings.items() if key != "frequencies_mhz"}
    section: dict[str, Any] = {key: own.pop(key) for key in ("method", "europe") if key in own}
    for key in own:
        if key in Study.model_fields and key not in LfmfCircuit.model_fields:
            raise InputError(f"{name_of(key)}: it is for HF, and the frequency is not. Remove it.")
    if "interferers" in own:
        raise InputError(f"{name_of('interferers')}: they need a study. Use `skywave run`.")
    circuits = [
        {**own, "name": f"{khz:.12g} kHz", "from": "tx", "to": "rx", "frequency_khz": khz}
        for khz in frequencies_khz
    ]
    return {**section, "circuits": circuits}


def _refuse_lfmf_settings(settings: dict[str, Any], name_of: Callable[[str], str]) -> None:
    if (method := plain_method_name(settings.get("method"))) in LFMF_METHODS:
        raise InputError(
            f"{name_of('method')}: {method} is for 150 to 1700 kHz. Give such a frequency, like "
            f"'693 kHz', or an HF method: {', '.join(METHODS)}."
        )
    for key in settings:
        if key not in Study.model_fields and key in LfmfCircuit.model_fields:
            raise InputError(
                f"{name_of(key)}: it is for LF/MF, and the frequency is not. Remove it."
            )


def predictions_of(study: Study) -> pd.DataFrame:
    """By epoch, hour and frequency."""
    if not study.lfmf:
        return evaluate_predictions(study)
    rows = evaluate_view(study, "lfmf_predictions")
    rows = rows.sort_values(["epoch_id", "hour_utc", "frequency_khz"], ignore_index=True)
    labels = {"circuit", "area", "role", "out_of_range", *OWNERS}
    return rows.drop(columns=[name for name in rows if name in labels])
