"""The faults that skywave reports to its users."""

from collections.abc import Iterable
from difflib import get_close_matches


class SkywaveError(Exception):
    """A failure whose message is written for the user."""


class InputError(SkywaveError):
    """Bad input. The message names the file, the place and what to change."""


class TableError(SkywaveError):
    """A table failed its schema, so the run publishes nothing."""


class InputWarning(UserWarning):
    """Input that was read, but not all of it used as written."""


def suggest(word: str, known: Iterable[str]) -> str:
    """The cure for an unknown name: the nearest known one, or else a list of them."""
    names = {name.casefold(): name for name in known}
    if nearest := get_close_matches(word.casefold(), names, n=1):
        return f"Did you mean '{names[nearest[0]]}'?"
    if not names:
        return "None is defined."
    shown = list(names.values())[:12]
    return f"Use one of: {', '.join(shown)}{', …' if len(names) > len(shown) else '.'}"
