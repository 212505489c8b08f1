"""Broadcasters' shorthand for antennas, such as HR 4/4/0.5, as the keys that it stands for."""

import re

_CURTAIN = ("dipoles_wide", "dipoles_high", "height_wavelengths")
_LOG_PERIODIC = (
    "elements",
    "boom_length_m",
    "shortest_height_m",
    "longest_height_m",
    "shortest_half_length_m",
    "longest_half_length_m",
    "feeder_impedance_ohm",
)

# The letters, the keys that they fix, and the keys of the numbers that follow them.
_NOTATIONS: list[tuple[str, dict[str, str], tuple[str, ...]]] = [
    ("A?HRS?", {"type": "curtain", "reflector": "screen"}, _CURTAIN),
    ("CHRS?", {"type": "curtain", "reflector": "tuned"}, _CURTAIN),
    ("C?HS?", {"type": "curtain", "reflector": "none"}, _CURTAIN),
    ("C?T", {"type": "tropical"}, ("dipoles_wide", "dipoles_deep", "height_wavelengths")),
    ("HQ", {"type": "quadrant"}, ("dipoles_high", "height_wavelengths")),
    ("RH", {"type": "rhombic"}, ("leg_length_m", "half_obtuse_angle_deg", "height_m")),
    ("LPH", {"type": "log_periodic"}, _LOG_PERIODIC),
]
_SHAPE = re.compile(r"([A-Z]+)(?:\(S\))?\s*([\d.]+(?:\s*/\s*[\d.]+)*)")


def split_notation(text: str) -> tuple[str, list[str]] | None:
    """The letters and the numbers, or None where the text has another shape."""
    found = _SHAPE.fullmatch(text.strip().upper())
    return (found[1], re.split(r"\s*/\s*", found[2])) if found else None


def expand_notation(letters: str, numbers: list[str]) -> dict[str, str]:
    """The keys of the antenna that the letters and numbers describe."""
    for pattern, fixed, keys in _NOTATIONS:
        if re.fullmatch(pattern, letters):
            if len(numbers) != len(keys):
                raise ValueError(
                    f"{letters} takes {len(keys)} numbers, not {len(numbers)}. "
                    f"Write {letters} {'/'.join(keys)}."
                )
            return fixed | dict(zip(keys, numbers, strict=True))
    raise ValueError(f"'{letters}' is no antenna notation. Use HR, CHR, H, T, HQ, RH or LPH.")
