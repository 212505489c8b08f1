"""A run as one ZIP file: `manifest.json`, and each part under its table and checksum."""

import os
import shutil
import zipfile
import zlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import IO

from skywave.schemas.errors import InputError, SkywaveError
from skywave.warehouse.files import (
    put_in_place,
    sha256_of,
    unfinished_name,
    write_errors,
    write_whole,
)
from skywave.warehouse.manifest import Manifest, Part, parse_manifest
from skywave.warehouse.store import Warehouse

_MANIFEST = "manifest.json"
# skywave stores the members as they are. This leaves room for someone who has zipped them again.
_MOST_EXPANSION = 20
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError)
_CHUNK_BYTES = 1 << 20


def _member(part: Part) -> str:
    return f"parts/{part.table}/{part.sha256}.parquet"


def pack(warehouse: Warehouse, run: Manifest, file: Path) -> None:
    """The same run always gives the same bytes."""
    require_intact(warehouse, run.parts)
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(zipfile.ZipInfo(_MANIFEST), _as_imported(run).model_dump_json())
        for name, part in {_member(part): part for part in run.parts}.items():
            entry = zipfile.ZipInfo(name)
            entry.file_size = part.bytes
            with warehouse.file_of(part).open("rb") as source, archive.open(entry, "w") as packed:
                shutil.copyfileobj(source, packed, _CHUNK_BYTES)


def require_intact(warehouse: Warehouse, parts: list[Part]) -> None:
    distinct = {part.path: part for part in parts}.values()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        checked = list(pool.map(partial(_is_intact, warehouse), distinct))
    for part, is_intact in zip(distinct, checked, strict=True):
        if not is_intact:
            raise SkywaveError(
                f"{warehouse.file_of(part)} is missing or has changed. `skywave verify` tells more."
            )


def _is_intact(warehouse: Warehouse, part: Part) -> bool:
    file = warehouse.file_of(part)
    return file.is_file() and sha256_of(file) == part.sha256


def _as_imported(run: Manifest) -> Manifest:
    parts = [part.model_copy(update={"imported": True}) for part in run.parts]
    return run.model_copy(update={"parts": parts})


class Archive:
    """An archive whose list of members fits its manifest. No member's name is used as a path."""

    def __init__(self, file: Path) -> None:
        if not file.is_file():
            raise InputError(f"There is no file {file}. Name an archive made by `skywave export`.")
        self._file = file
        with self._opened() as archive:
            members = [entry for entry in archive.infolist() if not entry.is_dir()]
            self._require_modest(members)
            if _MANIFEST not in archive.namelist():
                raise self.refusal(f"it has no {_MANIFEST}")
            with self._reading(), archive.open(_MANIFEST) as packed:
                content = packed.read(archive.getinfo(_MANIFEST).file_size)
        try:
            self.run = _as_imported(parse_manifest(content, f"The manifest in {file}"))
        except InputError:
            raise
        except SkywaveError as error:
            raise self.refusal(str(error)) from None
        self._parts = {_member(part): part for part in self.run.parts}
        self._require_listed({entry.filename: entry.file_size for entry in members})

    def refusal(self, reason: str) -> InputError:
        return InputError(
            f"{self._file} is refused: {reason.rstrip('.')}.\nNothing was imported. Ask for the "
            "archive again, as `skywave export run.zip` makes it."
        )

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except _ZIP_FAULTS as error:
            raise self.refusal(f"it is damaged, or no ZIP file ({error})") from None

    def _opened(self) -> zipfile.ZipFile:
        with self._reading():
            return zipfile.ZipFile(self._file)

    def _require_modest(self, members: list[zipfile.ZipInfo]) -> None:
        # Python puts no bound on what the other methods unpack at a time.
        if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
            raise self.refusal("it is compressed in an unusual way")
        size = sum(entry.file_size for entry in members)
        if size > _MOST_EXPANSION * self._file.stat().st_size:
            raise self.refusal(f"it would unpack to {size:,} bytes, far more than a run does")

    def _require_listed(self, sizes: dict[str, int]) -> None:
        if strangers := sizes.keys() - self._parts.keys() - {_MANIFEST}:
            raise self.refusal(f"it holds '{min(strangers)}', which is no part of its run")
        for name, part in self._parts.items():
            if sizes.get(name) != part.bytes:
                raise self.refusal(f"{name} is missing, or not of the size in the manifest")

    @contextmanager
    def unpacked(self, warehouse: Warehouse) -> Iterator[Warehouse]:
        """The run, in a passing warehouse of its own inside this one, which must be claimed."""
        size = sum(part.bytes for part in self._parts.values())
        if size > (free := shutil.disk_usage(warehouse.root).free):
            raise SkywaveError(
                f"{self._file} needs {size:,} bytes, and the disk of {warehouse.root} has "
                f"{free:,} free. Make room, and try again."
            )
        staging = Warehouse(unfinished_name(warehouse.catalog_file))
        try:
            staging.create()
            with self._opened() as archive:
                for name, part in self._parts.items():
                    with self._reading():
                        packed = archive.open(name)
                    with packed:
                        self._copy(packed, staging.file_of(part))
            staging.publish(self.run)
            yield staging
        finally:
            shutil.rmtree(staging.root, ignore_errors=True)

    def _copy(self, packed: IO[bytes], file: Path) -> None:
        """A member gives no more bytes than its entry declares."""
        with write_errors(file):
            file.parent.mkdir(parents=True, exist_ok=True)
            with file.open("wb") as unpacked:
                while chunk := self._chunk(packed):
                    unpacked.write(chunk)

    def _chunk(self, packed: IO[bytes]) -> bytes:
        with self._reading():
            return packed.read(_CHUNK_BYTES)


def adopt(warehouse: Warehouse, staging: Warehouse, run: Manifest) -> bool:
    """Moves an unpacked run in, and publishes it. False if it was there; lost parts are mended."""
    if not (there := warehouse.runs([run.run_id])):
        for part in run.parts:
            if not _is_intact(warehouse, part):
                with write_errors(file := warehouse.file_of(part)):
                    file.parent.mkdir(parents=True, exist_ok=True)
                    put_in_place(staging.file_of(part), file)
        warehouse.publish(run)
        return True
    if _as_imported(there[0]) != run:
        raise InputError(
            f"{warehouse.root} has another run with the id {run.run_id}. Nothing was imported. "
            "Import this one into another --warehouse."
        )
    for unpacked, part in zip(run.parts, there[0].parts, strict=True):
        if not _is_intact(warehouse, part):
            write_whole(warehouse.file_of(part), staging.file_of(unpacked).read_bytes())
    return False
