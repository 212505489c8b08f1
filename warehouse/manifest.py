"""A run's manifest: what was asked, what it was made with, and every part that it consists of."""

from datetime import datetime
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, StringConstraints

FORMAT_VERSION = 1

# These become file names and SQL names, so a manifest from elsewhere is held to their form.
Hash = Annotated[str, StringConstraints(pattern=r"^[0-9a-f]{64}$")]
Identifier = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_]{0,62}$")]
RunId = Annotated[str, StringConstraints(pattern=r"^[0-9]{8}-[0-9]{6}-[0-9a-f]{6}$")]


class Part(BaseModel):
    """One Parquet file: a table's rows for one partition, or for the whole run.

    `key` is a hash of all that the rows were made from, and `sha256` a hash of the file.
    """

    model_config = ConfigDict(frozen=True)

    table: Identifier
    partition: int | None
    key: Hash
    sha256: Hash
    rows: int
    bytes: int
    reused: bool = False

    @property
    def path(self) -> str:
        """From the top of the warehouse."""
        return f"parts/{self.table}/{self.key[:32]}/{self.sha256[:32]}.parquet"


class Manifest(BaseModel):
    """`study` is the resolved study, and `inputs` the SHA-256 of each file read for it."""

    model_config = ConfigDict(frozen=True)

    format_version: int = FORMAT_VERSION
    run_id: RunId
    study_name: str
    months: list[str]
    started_at: datetime
    published_at: datetime
    choices: dict[str, dict[str, Any]]
    versions: dict[str, str]
    inputs: dict[str, str]
    columns: dict[Identifier, list[Identifier]]
    parts: list[Part]
    study: dict[str, Any]

    @property
    def method(self) -> str:
        return str(self.choices["method"]["name"])

    def parts_of(self, table: str) -> list[Part]:
        return [part for part in self.parts if part.table == table]

    def rows_of(self, table: str) -> int:
        return sum(part.rows for part in self.parts_of(table))
