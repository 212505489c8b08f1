"""A warehouse: a folder of parts and manifests."""

import json
import os
from dataclasses import dataclass
from pathlib import Path

from pydantic import ValidationError

from skywave.schemas.errors import InputError, SkywaveError
from skywave.warehouse.files import write_whole
from skywave.warehouse.manifest import FORMAT_VERSION, Manifest, Part

DEFAULT_FOLDER = "skywave-warehouse"


@dataclass(frozen=True)
class Warehouse:
    root: Path

    @classmethod
    def at(cls, folder: str | os.PathLike[str] | None = None) -> "Warehouse":
        """The warehouse in this folder, or else SKYWAVE_WAREHOUSE, or else the default one."""
        chosen = folder or os.environ.get("SKYWAVE_WAREHOUSE") or DEFAULT_FOLDER
        warehouse = cls(Path(chosen).expanduser().resolve())
        if warehouse.root.is_file():
            raise InputError(f"The warehouse {warehouse.root} is a file. Name a folder.")
        if warehouse.exists:
            warehouse._require_known_format()
        return warehouse

    @property
    def catalog_file(self) -> Path:
        return self.root / "catalog.duckdb"

    @property
    def _format_file(self) -> Path:
        return self.root / "warehouse.json"

    @property
    def exists(self) -> bool:
        return self._format_file.is_file()

    def create(self) -> None:
        if not self.exists:
            write_whole(self._format_file, json.dumps({"format_version": FORMAT_VERSION}).encode())

    def require(self) -> None:
        if not self.exists:
            raise InputError(
                f"There is no warehouse in {self.root}. Make one with `skywave run`, "
                "or name yours with --warehouse or SKYWAVE_WAREHOUSE."
            )

    def _require_known_format(self) -> None:
        try:
            version = int(json.loads(self._format_file.read_bytes())["format_version"])
        except (ValueError, KeyError, TypeError):
            raise SkywaveError(f"{self._format_file} is damaged. Restore it from a copy.") from None
        if version > FORMAT_VERSION:
            raise InputError(
                f"The warehouse {self.root} has format {version}, and this skywave reads up to "
                f"{FORMAT_VERSION}. Upgrade skywave; the warehouse has not been touched."
            )

    def file_of(self, part: Part) -> Path:
        return self.root / part.path

    def manifest_file(self, run_id: str) -> Path:
        return self.root / "runs" / f"{run_id}.json"

    def run_ids(self) -> list[str]:
        return sorted(file.stem for file in (self.root / "runs").glob("*.json"))

    def manifest(self, run_id: str) -> Manifest:
        file = self.manifest_file(run_id)
        try:
            return Manifest.model_validate_json(file.read_bytes())
        except ValidationError as error:
            raise SkywaveError(
                f"The manifest {file} is damaged: {error.errors()[0]['msg']}. "
                "Restore it from a copy, or move it away to drop that run."
            ) from None

    def runs(self) -> list[Manifest]:
        """Oldest first."""
        manifests = map(self.manifest, self.run_ids())
        return sorted(manifests, key=lambda run: (run.published_at, run.run_id))

    def publish(self, manifest: Manifest) -> None:
        """Makes the run visible, all at once."""
        write_whole(self.manifest_file(manifest.run_id), manifest.model_dump_json().encode())
