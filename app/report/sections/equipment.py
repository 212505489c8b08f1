"""HF circuits' power, antennas and noise, in the words that stand under their charts."""

from functools import lru_cache
from typing import Any

import pandas as pd

from skywave.report.source import Source
from skywave.schemas.antennas import ANTENNA_MODEL
from skywave.schemas.study.installations import Antenna
from skywave.schemas.study.interferers import needs_aiming

_UNITS = {"m": " m", "mm": " mm", "deg": "°", "mhz": " MHz", "wavelengths": " λ"}

_SETTINGS = """
select circuit_id, power_kw, noise_environment, bandwidth_hz
from transmitters
semi join chosen using (circuit_id)
join noise_environments using (circuit_id)
join bandwidths using (circuit_id)
"""

_ANTENNAS = """
select circuit_id, antenna_model, from_mhz, to_mhz, bearing_deg, gain_offset_db
from {}
semi join chosen using (circuit_id)
join antennas using (antenna_id)
order by circuit_id, from_mhz
"""


def equipment(source: Source, circuit_ids: "pd.Series[int]") -> dict[int, str]:
    chosen, source = circuit_ids.to_frame("circuit_id"), source.around(circuit_ids)
    sending, receiving = (
        _antennas(source.rows(_ANTENNAS.format(table), chosen=chosen))
        for table in ("tx_antennas", "rx_antennas")
    )
    return {
        row["circuit_id"]: (
            f"{row['power_kw']:g} kW · transmitting antenna: {sending[row['circuit_id']]} · "
            f"receiving antenna: {receiving[row['circuit_id']]} · "
            f"noise: {row['noise_environment'].replace('_', ' ')} · "
            f"bandwidth {row['bandwidth_hz']:g} Hz"
        )
        for row in source.rows(_SETTINGS, chosen=chosen).to_dict("records")
    }


def _antennas(rows: pd.DataFrame) -> dict[int, str]:
    texts: dict[int, list[str]] = {}
    for row in rows.to_dict("records"):
        texts.setdefault(row["circuit_id"], []).append(_installed(row))
    return {circuit_id: "; ".join(own) for circuit_id, own in texts.items()}


def _installed(row: dict[Any, Any]) -> str:
    model, directional = _model(row["antenna_model"])
    words = [model]
    if directional:
        aimed = pd.isna(row["bearing_deg"])
        words.append("turned along each path" if aimed else f"on {row['bearing_deg']:g}°")
    if row["gain_offset_db"]:
        words.append(f"{row['gain_offset_db']:+.3g} dB")
    if row["from_mhz"] > 2 or row["to_mhz"] < 30:
        words.append(f"{row['from_mhz']:g} to {row['to_mhz']:g} MHz")
    return ", ".join(words)


@lru_cache(maxsize=256)
def _model(description: str) -> tuple[str, bool]:
    """Its type with the sizes that were given, and whether it is directional."""
    model = ANTENNA_MODEL.validate_json(description)
    sizes = [
        _size(key, value)
        for key, value in model.model_dump(exclude_defaults=True).items()
        if type(value) in (int, float)
    ]
    words = f"{model.type} ({', '.join(sizes)})" if sizes else model.type
    return words.replace("_", " "), needs_aiming(Antenna.model_construct(model=model))


def _size(key: str, value: float) -> str:
    name, _, ending = key.rpartition("_")
    return f"{name} {value:g}{_UNITS[ending]}" if ending in _UNITS else f"{key} {value:g}"
