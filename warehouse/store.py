"""A warehouse: a folder of parts and manifests."""

import json
import os
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from skywave.schemas.errors import InputError, InputWarning, SkywaveError
from skywave.warehouse.files import write_whole
from skywave.warehouse.manifest import (
    FORMAT_VERSION,
    Manifest,
    Part,
    format_in,
    parse_manifest,
    require_known_format,
)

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
        if (version := format_in(self._format_file.read_bytes())) is None:
            raise SkywaveError(
                f"{self._format_file} is damaged. Restore it from a copy, or delete it and make "
                "any run."
            )
        require_known_format(version, f"The warehouse {self.root}")

    def file_of(self, part: Part) -> Path:
        return self.root / part.path

    def manifest_file(self, run_id: str) -> Path:
        return self.root / "runs" / f"{run_id}.json"

    def report_folder(self, run_id: str) -> Path:
        return self.root / "reports" / run_id

    def run_ids(self) -> list[str]:
        """Hidden files, such as those that macOS leaves on a copy, are no runs."""
        return sorted(file.stem for file in (self.root / "runs").glob("[!.]*.json"))

    def manifest(self, run_id: str) -> Manifest:
        file = self.manifest_file(run_id)
        try:
            manifest = parse_manifest(file.read_bytes(), f"The manifest {file}")
            if manifest.run_id != run_id:
                raise SkywaveError(f"The manifest {file} is that of {manifest.run_id}.")
        except InputError:
            raise
        except SkywaveError as error:
            raise SkywaveError(
                f'{error} Restore it from a copy, or drop it with `skywave prune "{run_id}"`.'
            ) from None
        return manifest

    def runs(
        self, run_ids: Iterable[str] | None = None, at_hand: Iterable[Manifest] = ()
    ) -> list[Manifest]:
        """These runs or all, oldest first. One that cannot be read is left out, with a warning."""
        manifests, known = [], {run.run_id: run for run in at_hand}
        for run_id in self.run_ids() if run_ids is None else run_ids:
            try:
                manifests.append(known.get(run_id) or self.manifest(run_id))
            except FileNotFoundError:
                continue  # It has just been pruned.
            except (SkywaveError, OSError) as error:
                warnings.warn(f"Run {run_id} is left out. {error}", InputWarning, stacklevel=1)
        return sorted(manifests, key=lambda run: (run.published_at, run.run_id))

    def publish(self, manifest: Manifest) -> None:
        """Makes the run visible, all at once."""
        write_whole(self.manifest_file(manifest.run_id), manifest.content())
