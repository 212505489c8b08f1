"""An installed antenna, in words."""

from functools import lru_cache

from skywave.schemas.antennas import AntennaModel
from skywave.schemas.study.installations import Antenna
from skywave.schemas.study.interferers import needs_aiming

_UNITS = {"m": " m", "mm": " mm", "deg": "°", "mhz": " MHz", "wavelengths": " λ"}


@lru_cache(maxsize=256)
def antenna_text(antenna: Antenna, further_gain_db: float = 0) -> str:
    """The model, and how it is installed."""
    model = antenna.model
    words = [model_text(model)]
    if needs_aiming(Antenna.model_construct(model=model)):
        aimed = antenna.bearing_deg is None
        words.append("turned along each path" if aimed else f"on {antenna.bearing_deg:g}°")
    if gain_db := antenna.gain_db + further_gain_db:
        words.append(f"{gain_db:+.3g} dB")
    if antenna.from_mhz > 2 or antenna.to_mhz < 30:
        words.append(f"{antenna.from_mhz:g} to {antenna.to_mhz:g} MHz")
    return ", ".join(words)


def model_text(model: AntennaModel) -> str:
    """Its type, with the sizes that were given."""
    sizes = [
        _size(key, value)
        for key, value in model.model_dump(exclude_defaults=True).items()
        if type(value) in (int, float)
    ]
    return (f"{model.type} ({', '.join(sizes)})" if sizes else model.type).replace("_", " ")


def _size(key: str, value: float) -> str:
    name, _, ending = key.rpartition("_")
    return f"{name} {value:g}{_UNITS[ending]}" if ending in _UNITS else f"{key} {value:g}"
