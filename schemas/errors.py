"""The faults that skywave reports to its users."""

from collections.abc import Iterable
from difflib import get_close_matches


class SkywaveError(Exception):
    """A failure whose message is written for the user."""


class InputError(SkywaveError):
    """Bad input. The message names the file, the place and what to change."""


class PassingError(SkywaveError):
    """A failure that may pass by itself, and so is worth another try."""


class TableError(SkywaveError):
    """A table failed its schema, so the run publishes nothing."""


class InputWarning(UserWarning):
    """Input that was read, but not all of it used as written."""


# Words whose spelling would lead to the wrong name, or to none.
_SYNONYMS = {
    "azimuth": "bearing_deg",
    "azimuth_deg": "bearing_deg",
    "business": "city",
    "industrial": "city",
    "remote": "quiet_rural",
    "ssn": "r12",
    "suburban": "residential",
    "urban": "city",
}


def suggest(word: str, known: Iterable[str]) -> str:
    """The cure for an unknown name: the nearest known one, or else a list of them."""
    names = {name.casefold(): name for name in known}
    meant = _SYNONYMS.get(word.casefold())
    if nearest := [meant] if meant in names else get_close_matches(word.casefold(), names, n=1):
        return f"Did you mean '{names[nearest[0]]}'?"
    if not names:
        return "None is defined."
    shown = list(names.values())[:12]
    return f"Use one of: {', '.join(shown)}{', …' if len(names) > len(shown) else '.'}"
