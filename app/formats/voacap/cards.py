"""The cards of a VOACAP or ICEPAC deck: a name in ten columns, then fields of five."""

import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from skywave.formats.text import read_text
from skywave.schemas.errors import InputError, InputWarning
from skywave.schemas.values import parse_number

NAME_WIDTH = 10
_FIELD_WIDTH = 5
_WORD = re.compile(r"-?[^\s-]+|-")


class Card(NamedTuple):
    name: str
    text: str
    place: str

    def error(self, message: str) -> InputError:
        return InputError(f"{self.place}: {message}")

    def warn(self, message: str) -> None:
        warnings.warn(f"{self.place}: {message}", InputWarning, stacklevel=2)

    def numbers(self) -> list[float]:
        """By column, where numbers may touch. Those that are out of their columns go by spaces."""
        words = list(_WORD.finditer(self.text, len(self.name)))
        fields = [word[0] for word in words]
        if all(word.start() >= NAME_WIDTH and word.end() % _FIELD_WIDTH == 0 for word in words):
            starts = range(NAME_WIDTH, len(self.text), _FIELD_WIDTH)
            fields = [self.text[at : at + _FIELD_WIDTH].strip() or "0" for at in starts]
        return [self.number(field) for field in fields]

    def number(self, field: str) -> float:
        try:
            return parse_number(field)
        except ValueError:
            raise self.error(
                f"'{field}' is not a number. Give each number five columns, from column 11 on."
            ) from None


def read_cards(path: Path) -> Iterator[Card]:
    """Up to QUIT, without the comments."""
    for number, line in enumerate(read_text(path).split("\n"), start=1):
        text = line.strip()
        name = re.match(r"[A-Za-z]*", text)[0].upper()  # type: ignore[index]
        if name == "QUIT":
            return
        if text and not name.startswith("COMMENT"):
            name = name or text[:40]
            yield Card(name, text, f"{path}, line {number} ({name})")
