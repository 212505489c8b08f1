"""Commas that part numbers in a flag or a YAML list, where they may have been meant as decimal."""

import re
import warnings
from collections.abc import Sequence

from skywave.schemas.errors import InputError, InputWarning

_WHOLE_NUMBERS = re.compile(r"\d+(?:,\d+)+")


def check_commas(groups: Sequence[str], place: str, *, hours: bool = False) -> None:
    """`groups` are the parts of a list that have no space in them: 9,6 and 15,4.

    The signs of a decimal comma are pairs among other groups, and numbers that are out of order.
    Two rising numbers, such as 7,14, are read as two, with a warning.
    """
    for group in filter(_WHOLE_NUMBERS.fullmatch, groups):
        parts = group.split(",")
        if len(parts) % 2:
            continue
        numbers = list(map(int, parts))
        if hours:
            is_doubtful = not any(numbers[1::2])
            is_decimal = is_doubtful and (len(groups) > 1 or len(parts) > 2 or parts[1] != "0")
        elif len(parts) > 2:
            is_doubtful = is_decimal = numbers not in (
                sorted(numbers),
                sorted(numbers)[::-1],
            ) and all(len(part) == 1 for part in parts[1::2])
        else:
            # Nobody writes kHz or a fraction of four digits in this way.
            is_doubtful = len(parts[0]) < 4 and len(parts[1]) < 4
            is_decimal = is_doubtful and (len(groups) > 1 or numbers[1] <= numbers[0])
        whole, fraction = parts[:2]
        if is_decimal:
            raise InputError(
                f"{place}: '{whole},{fraction}' seems to have a decimal comma, but a comma parts "
                f"two values here. Write {whole}.{fraction} for one value, or "
                f"'{whole}, {fraction}' with a space for two."
            )
        if is_doubtful:
            warnings.warn(
                f"{place}: '{group}' is read as {whole} and {fraction}. If that is a decimal "
                f"comma, write {whole}.{fraction}.",
                InputWarning,
                stacklevel=2,
            )


def values_of_flags(flags: Sequence[str], place: str, *, hours: bool = False) -> list[str]:
    """The values of a flag that may be repeated, and may hold several with commas between."""
    for flag in flags:
        check_commas(re.split(r",\s+", flag.strip()), place, hours=hours)
    return [value.strip() for flag in flags for value in flag.split(",")]
