"""Removing runs, and the files that no remaining run uses."""

import re
import shutil
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from skywave.warehouse.claims import no_new_claims
from skywave.warehouse.files import UNFINISHED
from skywave.warehouse.store import Warehouse

# Only what skywave itself names so is ever removed: the folder may hold the user's files too.
_OWN_NAME = re.compile(rf"[0-9a-f]{{32}}\.parquet|[0-9a-f]{{16}}{re.escape(UNFINISHED)}")


@dataclass(frozen=True)
class Pruned:
    """`files` and `bytes` count the unused files. They stay if there is a `kept_because`.

    `spared` has runs that are hidden, but perhaps by another study of the same name.
    """

    run_ids: tuple[str, ...]
    files: int = 0
    bytes: int = 0
    kept_because: str | None = None
    spared: tuple[str, ...] = ()


def remove_runs(warehouse: Warehouse, run_ids: Collection[str], dry_run: bool = False) -> Pruned:
    """Manifests go first, so that a prune cut short leaves no run without its parts."""
    chosen = tuple(sorted(run_ids))
    with no_new_claims(warehouse) as claimed:
        if not dry_run:
            for run_id in chosen:
                warehouse.manifest_file(run_id).unlink(missing_ok=True)
                _remove_reports(warehouse.report_folder(run_id))
        if claimed:
            return Pruned(chosen, kept_because="a run or an import is under way")
        remaining = set(warehouse.run_ids()).difference(chosen)
        runs = warehouse.runs(remaining)
        if unreadable := remaining - {run.run_id for run in runs}:
            reason = f"the manifest of {min(unreadable)} cannot be read, and may need them"
            return Pruned(chosen, kept_because=reason)
        used = {warehouse.file_of(part) for run in runs for part in run.parts}
        unused = [path for path in _own_paths(warehouse) if path not in used]
        files = [file for path in unused for file in (path, *path.rglob("*")) if file.is_file()]
        pruned = Pruned(chosen, len(files), sum(file.stat().st_size for file in files))
        if not dry_run:
            _remove(warehouse, unused)
        return pruned


def _remove_reports(folder: Path) -> None:
    for name in ("report.html", "summary.md"):
        (folder / name).unlink(missing_ok=True)
    with suppress(OSError):  # There is none, or it holds the user's files.
        folder.rmdir()


def _own_paths(warehouse: Warehouse) -> Iterator[Path]:
    for pattern in ("*", "runs/*", "parts/*/*/*"):
        yield from (path for path in warehouse.root.glob(pattern) if _OWN_NAME.fullmatch(path.name))


def _remove(warehouse: Warehouse, paths: Collection[Path]) -> None:
    for path in paths:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink()
    for folder in (*warehouse.root.glob("parts/*/*"), *warehouse.root.glob("parts/*")):
        with suppress(OSError):  # It is not empty.
            folder.rmdir()
