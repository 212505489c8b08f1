"""Text that is not Unicode, whose code page only its owner can name."""

import codecs
import re
import unicodedata
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from skywave.schemas.errors import InputError, InputWarning

CURE = (
    "To have it read rightly for certain, save the file as UTF-8 or name its code page, such as "
    "cp1251 or gbk, with --encoding or the study's `encoding`."
)

# Chinese, Japanese and Korean code pages can be valid UTF-8 by chance. They then give words of
# two-byte characters that no language has.
_FOREIGN_WORD = re.compile(r"(?<![^\W\d_])[\xa1-\u07ff]+(?![^\W\d_])")
_PHONETIC = re.compile(r"[\u0180-\u02af]+")

_named: ContextVar[str | None] = ContextVar("code_page", default=None)


@contextmanager
def reading_in(code_page: object, place: str = "--encoding") -> Iterator[None]:
    """Names the code page of the files that this block reads, unless an outer one has."""
    if code_page is not None:
        try:
            b"a".decode(str(code_page), "ignore")
        except (LookupError, ValueError):
            raise InputError(
                f"{place}: '{code_page}' is no encoding. Name one such as cp1250, cp1251, cp1256, "
                "gbk, big5 or shift_jis."
            ) from None
    token = _named.set(_named.get() or (None if code_page is None else str(code_page)))
    try:
        yield
    finally:
        _named.reset(token)


def as_utf8(content: bytes, source: str) -> bytes:
    """From the named code page, unless the content is plainly UTF-8 already."""
    if content.isascii() or content.startswith(codecs.BOM_UTF8):
        return content
    code_page = _named.get()
    try:
        odd = _odd_word(content.decode("utf-8"))
        if not odd:
            return content
        if not code_page:
            line = odd.string.count("\n", 0, odd.start()) + 1
            message = f"{source}, line {line}: as UTF-8, this reads '{odd[0]}'. {CURE}"
            warnings.warn(message, InputWarning, stacklevel=2)
    except UnicodeDecodeError:
        pass
    try:
        return content.decode(code_page).encode("utf-8") if code_page else content
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{source}, line {line}: this is neither UTF-8 nor {code_page}. Name its own encoding, "
            "or save it as UTF-8."
        ) from None


def _odd_word(text: str) -> re.Match[str] | None:
    """The first that mixes scripts or is made of phonetic signs."""
    if re.search(r"[^\0-\u07ff]", text):
        return None
    for word in _FOREIGN_WORD.finditer(text):
        signs = [c for c in word[0] if c not in "«»°º¿¡،؛؟" and unicodedata.category(c) != "Mn"]
        scripts = {unicodedata.name(c).split()[0] if c.isalpha() else "" for c in signs}
        if len(scripts) > 1 or _PHONETIC.fullmatch(word[0]):
            return word
    return None
