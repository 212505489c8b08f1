"""The cards of a VOACAP or ICEPAC deck: a name in ten columns, then fields of five."""

import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from skywave.formats.text import read_text
from skywave.schemas.errors import InputError, InputWarning
from skywave.schemas.values import parse_number

NAME_WIDTH = 10
_WORD = re.compile(r"-?[^\s-]+|-")


class Card(NamedTuple):
    name: str
    text: str
    place: str

    def error(self, message: str) -> InputError:
        return InputError(f"{self.place}: {message}")

    def warn(self, message: str) -> None:
        warnings.warn(f"{self.place}: {message}", InputWarning, stacklevel=2)

    def fields(self, width: int = 5, start: int = NAME_WIDTH) -> list[str]:
        """By column, where numbers may touch. Those that are out of their columns go by spaces."""
        words = list(_WORD.finditer(self.text, len(self.name) if start == NAME_WIDTH else start))
        if all(word.start() >= start and (word.end() - start) % width == 0 for word in words):
            starts = range(start, len(self.text), width)
            return [self.text[at : at + width].strip() or "0" for at in starts]
        return [word[0] for word in words]

    def numbers(self, width: int = 5, start: int = NAME_WIDTH) -> list[float]:
        return [self.number(field) for field in self.fields(width, start)]

    def decimals(
        self, fields: Sequence[str], limits: Iterable[float], places: int = 2
    ) -> list[float]:
        """To VOACAP a number without a point has implied decimals: 970 is 9.70.

        People type whole numbers too, meaning them whole. So the decimals are implied only if one
        of the numbers would otherwise be above its limit.
        """
        numbers = [self.number(field) for field in fields]
        bare = [bool(n) and "." not in field for field, n in zip(fields, numbers, strict=True)]
        if any(b and abs(n) > limit for b, n, limit in zip(bare, numbers, limits, strict=False)):
            return [n / 10**places if b else n for n, b in zip(numbers, bare, strict=True)]
        if whole := next((n for n, b in zip(numbers, bare, strict=True) if b and n > 0), 0):
            self.warn(
                f"{whole:g} is read as {whole:.1f}, though VOACAP reads a number without a point "
                f"as {whole / 10**places:g}. Add the point."
            )
        return numbers

    def number(self, field: str) -> float:
        try:
            return parse_number(field)
        except ValueError:
            raise self.error(
                f"'{field}' is not a number. Write each with a decimal point, in its own columns."
            ) from None


def read_columns(path: Path) -> str:
    """Text that was copied from a web page has no-break spaces for its padding."""
    return read_text(path).replace("\xa0", " ")


def read_cards(path: Path) -> Iterator[Card]:
    """Up to QUIT, without the comments."""
    for number, line in enumerate(read_columns(path).split("\n"), start=1):
        text = line.strip()
        name = re.match(r"[A-Za-z]*", text)[0].upper()  # type: ignore[index]
        if name == "QUIT":
            return
        if text and not name.startswith("COMMENT"):
            name = name or text[:40]
            yield Card(name, text, f"{path}, line {number} ({name})")
