"""A run's manifest: what was asked, what it was made with, and every part that it consists of."""

import hashlib
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Annotated, Any, Self

from pydantic import (
    AwareDatetime,
    BaseModel,
    ConfigDict,
    NonNegativeInt,
    StringConstraints,
    ValidationError,
    model_validator,
)
from pydantic_core import to_json

from skywave.schemas.errors import InputError, SkywaveError
from skywave.schemas.values import Month
from skywave.warehouse.collector import collector_paused

FORMAT_VERSION = 1

# These become file names and SQL names, so a manifest from elsewhere is held to their form.
Hash = Annotated[str, StringConstraints(pattern=r"^[0-9a-f]{64}$")]
Identifier = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_]{0,62}$")]
RunId = Annotated[str, StringConstraints(pattern=r"^[0-9]{8}-[0-9]{6}-[0-9a-f]{6}$")]

# Numbers below 0.0001 or with an exponent, which pydantic and `json` may write differently.
# Each pattern starts with a fixed byte and looks back from it, which makes the search quick.
_TINY_OR_HUGE = (
    re.compile(rb"\.0000(?<=0\.0000)(?<!\d0\.0000)"),
    re.compile(rb"e(?<=\de)[-+]?\d+(?:[,\]}]|$)"),
)


class Part(BaseModel):
    """One Parquet file: a table's rows for one partition, or for the whole run.

    `key` is a hash of all that the rows were made from, and `sha256` a hash of the file. The
    key of an `imported` part is only hearsay, so that part is filed where no run looks for one.
    """

    model_config = ConfigDict(frozen=True)

    table: Identifier
    partition: NonNegativeInt | None
    key: Hash
    sha256: Hash
    rows: NonNegativeInt
    bytes: NonNegativeInt
    reused: bool = False
    imported: bool = False

    @property
    def path(self) -> str:
        """From the top of the warehouse."""
        folder = "imported" if self.imported else self.key[:32]
        return f"parts/{self.table}/{folder}/{self.sha256[:32]}.parquet"


class Manifest(BaseModel):
    """`study` is the resolved study, and `inputs` the SHA-256 of each file read for it.

    `revisions` has every table that the run's skywave declared, with the number of corrections
    that its rule had had. Version 0.1.0 did not record it. Where the study has the name
    of its file, `origin` is a hash of that file's path, which tells it from its namesakes.
    """

    model_config = ConfigDict(frozen=True)

    format_version: int = FORMAT_VERSION
    run_id: RunId
    study_name: str
    months: list[str]
    started_at: AwareDatetime
    published_at: AwareDatetime
    choices: dict[str, dict[str, Any]]
    versions: dict[str, str]
    inputs: dict[str, str]
    columns: dict[Identifier, list[Identifier]]
    parts: list[Part]
    study: dict[str, Any]
    revisions: dict[Identifier, NonNegativeInt] = {}
    origin: str = ""

    @model_validator(mode="after")
    def _holds_together(self) -> Self:
        if "name" not in self.choices.get("method", ()):
            raise ValueError("it names no method")
        if {part.table for part in self.parts} != set(self.columns):
            raise ValueError("its parts and its columns are of different tables")
        for month in self.months:
            Month.parse(month)
        return self

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        copy = super().model_copy(update=update, deep=deep)
        for derived in ("fingerprint", "study_texts"):
            vars(copy).pop(derived, None)
        return copy

    @cached_property
    def study_texts(self) -> dict[str, bytes]:
        """The JSON of each of the study's keys. It is made once, since a list may be very long."""
        return {key: to_json(value, inf_nan_mode="null") for key, value in self.study.items()}

    def content(self) -> bytes:
        """What `model_dump_json` gives."""
        rest = self.model_copy(update={"study": {}}).model_dump_json().encode()
        return b"".join(_with_study(rest, {to_json(k): t for k, t in self.study_texts.items()}))

    @cached_property
    def fingerprint(self) -> str:
        """32 hexadecimal digits that stand for the whole run, in whichever warehouse it is.

        It covers every field, and so every part's bytes, but not where the parts are filed.
        A field at its default is left out, so that adding one changes no older run's fingerprint.
        """
        filing = {"parts": {"__all__": {"imported"}}}
        rest = self.model_copy(update={"study": {}})
        fields = rest.model_dump(mode="json", exclude=filing, exclude_defaults=True)
        study = {
            _dumped(key): text if _is_as_dumped(text) else _dumped(self.study[key])
            for key, text in self.study_texts.items()
        }
        digest = hashlib.sha256()
        for piece in _with_study(_dumped({"format_version": self.format_version} | fields), study):
            digest.update(piece)
        return digest.hexdigest()[:32]

    @property
    def method(self) -> str:
        """The HF method's name, the LF/MF method's, or both where the run has both."""
        kinds = [table for table in ("requests", "lfmf_requests") if table in self.columns]
        return " and ".join(map(self.method_behind, kinds or ["requests"]))

    def method_behind(self, table: str) -> str:
        record = "lfmf_method" if table.startswith("lfmf_") else "method"
        return str(self.choices.get(record, self.choices["method"])["name"])

    def parts_of(self, table: str) -> list[Part]:
        return [part for part in self.parts if part.table == table]

    def rows_of(self, table: str) -> int:
        return sum(part.rows for part in self.parts_of(table))


def _with_study(manifest: bytes, study: Mapping[bytes, bytes]) -> Iterator[bytes]:
    """The pieces of a manifest's JSON, with these keys and values put in its empty study."""
    before, _, after = manifest.rpartition(b'"study":{}')
    yield before + b'"study":{'
    for number, (key, value) in enumerate(study.items()):
        yield from (b"," if number else b"", key, b":", value)
    yield b"}" + after


def _dumped(value: object) -> bytes:
    """The form that a fingerprint is taken of."""
    return json.dumps(value, separators=(",", ":")).encode()


def _is_as_dumped(text: bytes) -> bool:
    """Whether pydantic's JSON surely has that form, and so need not be made again."""
    return text.isascii() and b"\x7f" not in text and not any(f.search(text) for f in _TINY_OR_HUGE)


@collector_paused()
def parse_manifest(content: bytes, place: str) -> Manifest:
    """Tells a manifest of a newer format, whatever its shape, from a damaged one."""
    try:
        manifest = Manifest.model_validate_json(content)
    except ValidationError as error:
        require_known_format(format_in(content) or FORMAT_VERSION, place)
        fault = error.errors()[0]
        where = "".join(f"{key}: " for key in fault["loc"][-1:])
        raise SkywaveError(f"{place} is damaged ({where}{fault['msg']}).") from None
    require_known_format(manifest.format_version, place)
    return manifest


def format_in(content: bytes) -> int | None:
    """The `format_version` of a JSON document, if it has one."""
    try:
        version = json.loads(content)["format_version"]
    except (ValueError, KeyError, TypeError, RecursionError):
        return None
    return version if isinstance(version, int) else None


def require_known_format(version: int, place: str) -> None:
    if version > FORMAT_VERSION:
        raise InputError(
            f"{place} has format {version}, and this skywave reads up to {FORMAT_VERSION}. "
            "Upgrade skywave; nothing in it has been touched."
        )


def current_months(runs: Sequence[Manifest]) -> dict[str, list[str]]:
    """For each run, of runs oldest first, the months for which it is the newest of its study."""
    newest = {(run.study_name, month): run.run_id for run in runs for month in run.months}
    return {
        run.run_id: [month for month in run.months if newest[run.study_name, month] == run.run_id]
        for run in runs
    }
