"""Hemispheres that a list gives apart from their angles: in a heading, or in a column."""

import re
from collections.abc import Sequence

from skywave.formats.sheets.cells import Cells
from skywave.formats.sheets.languages import english_words
from skywave.schemas.errors import InputError

_SIDES = {"north": "N", "south": "S", "east": "E", "west": "W"} | {s.lower(): s for s in "NSEWO"}
_OPPOSITE = dict(zip("NSEW", "SNWE", strict=True))
_POSITIVE, _NEGATIVE = (
    {"positive", "positif", "positivo", "positiv"},
    {"negative", "negatif", "negativo", "negativ"},
)
_NOTE_WORDS = {*_SIDES, *_POSITIVE, *_NEGATIVE, "deg", "decimal", "dd", "is", "or", "ve"}
_COLUMN_WORDS = re.compile(r"\b(?:hem|dir|ref|lat|lon|ns\b|ew\b|eo\b|ow\b|we\b|[nsewo] [nsewo]\b)")
_MINUS = re.compile(r"(?<!\w)[-−–]|[-−–](?!\w)")
_LETTER = re.compile(r"(?<![A-Za-z])[NSEW](?![A-Za-z])", re.IGNORECASE)
# Letters that are no hemispheres: the E of 1.2E+01, and the s of 12d03m30s.
_OTHER_LETTERS = re.compile(r"(?<=\d)[Ee](?=[+-]\d)|m\s*[\d.]+\s*s")
_EXPONENT = re.compile(r"\d+(?:\.\d+)?[Ee][+-]\d+")
_O = re.compile(r"(?<![A-Za-z])O(?![A-Za-z])")


def side_in(cell: str) -> str | None:
    """N, S, E, W or O, if that is all that the cell says."""
    words = english_words(cell)
    return _SIDES.get(words[0]) if len(words) == 1 else None


def is_note(text: str) -> bool:
    """Whether it says no more than `°W` or `degrees, north positive` do."""
    return bool(text.strip()) and set(english_words(text)) <= _NOTE_WORDS


def without_note(heading: str) -> str:
    for start in re.finditer(r"[(\[°_\s]", heading):
        if is_note(heading[start.start() :]):
            return heading[: start.start()]
    return heading


def positive_side(heading: str, o_side: str | None) -> str | None:
    """The side on which a heading puts positive angles. It is O if that could be either."""
    note = heading.removeprefix(without_note(heading))
    sides = set()
    for part in re.split(r"[,;/]", note):
        words = english_words(part)
        is_negative = bool(_MINUS.search(part) or _NEGATIVE.intersection(words))
        for side in filter(None, map(_SIDES.get, words)):
            side = (o_side or side) if side == "O" else side
            sides.add(_OPPOSITE.get(side, side) if is_negative else side)
    return sides.pop() if len(sides) == 1 else None


def sides_of_column(cells: Sequence[str]) -> str:
    """NS or EW if most of a column's cells are such hemispheres, and else nothing."""
    filled = [cell for cell in cells if cell.strip()]
    found = [side for cell in filled if (side := side_in(cell))]
    if 2 * len(found) <= len(filled):
        return ""
    return "NS" if found[0] in "NS" else "EW"


def heads_hemispheres(heading: str) -> bool:
    words = english_words(heading)
    return set(words) <= _NOTE_WORDS or bool(_COLUMN_WORDS.search(" ".join(words)))


def spell_out_o(cells: Cells, o_side: str | None) -> None:
    """In a column of longitudes, or of their hemispheres."""
    if "O" not in (joined := cells.joined) or not _O.search(joined):
        return
    if not (side := o_among(joined) or o_side):
        index = next(index for index, cell in enumerate(cells.texts) if _O.search(cell))
        raise unclear_o(cells.place(index))
    cells.texts = [_O.sub(side, cell) for cell in cells.texts]


def o_among(text: str) -> str | None:
    """Beside E, an O can only be west, and beside W only east."""
    letters = {letter.upper() for letter in _LETTER.findall(text)} & {"E", "W"}
    return _OPPOSITE[letters.pop()] if len(letters) == 1 else None


def unclear_o(place: str) -> InputError:
    return InputError(
        f"{place}: O is west in French and Spanish, but east in German. Write E or W."
    )


def apply_heading(angles: Cells, side: str) -> None:
    """Under a heading of S or W, a negative angle lies on the other side."""
    if side in "NE":
        return
    texts = list(angles.texts)
    bare = [index for index, cell in enumerate(texts) if cell and not _letter_of(cell)]
    if bare and all(texts[index].startswith("-") for index in bare):
        raise InputError(
            f"{angles.place(bare[0])}: '{texts[bare[0]]}' is negative under a heading that says "
            f"{side}, so it could lie on either side. Remove the signs, or the {side}."
        )
    for index in bare:
        own = _OPPOSITE[side] if texts[index].startswith("-") else side
        texts[index] = _on_side(texts[index], own)
    angles.texts = texts


def apply_column(angles: Cells, hemispheres: Cells, sides: str) -> None:
    """Gives each angle the hemisphere that stands beside it."""
    given = [side_in(cell) for cell in hemispheres.texts]
    # A column that marks only south or west leaves the others blank.
    marks_both = sides[0] in given
    texts = list(angles.texts)
    for index, (angle, cell, side) in enumerate(zip(texts, hemispheres.texts, given, strict=True)):
        letter = _letter_of(angle)
        own = letter or (sides[1] if angle.startswith("-") else None)
        if not angle or (not cell and (own or not marks_both or not angle.strip("0."))):
            continue
        if not side or side not in sides:
            raise InputError(f"{hemispheres.place(index)}: write {sides[0]} or {sides[1]} here.")
        if own and own != side:
            raise InputError(
                f"{angles.place(index)}: '{angle}' lies {own}, but its hemisphere is given as "
                f"{side}. Correct one of the two."
            )
        texts[index] = angle if letter else _on_side(angle, side)
    angles.texts = texts


def _letter_of(angle: str) -> str | None:
    found = _LETTER.search(_OTHER_LETTERS.sub("", angle))
    return found[0].upper() if found else None


def _on_side(angle: str, side: str) -> str:
    size = angle.lstrip("+-")
    return f"{f'{float(size):.12f}' if _EXPONENT.fullmatch(size) else size} {side}"
