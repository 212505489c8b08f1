"""Warehouses for tests to change, and what is in them."""

import json
import shutil
from datetime import timedelta

from helpers import small_study

import skywave
from skywave.warehouse.files import sha256_of
from skywave.warehouse.store import Warehouse

SMALL_PREDICTIONS = 4 * 4 * 3  # Circuits, hours and frequencies.


def copy_of(folder, target):
    return Warehouse.at(shutil.copytree(folder, target))


def study_file(folder, **changes):
    study = small_study(**changes)
    file = folder / f"{study['name']}.json"
    file.write_text(json.dumps(study), encoding="utf-8")
    return file


def publish_again(warehouse, days=1, **changes):
    """The first run's parts as another run, published some days from it."""
    first = warehouse.runs()[0]
    moment = first.published_at + timedelta(days)
    run_id = f"{moment:%Y%m%d-%H%M%S}-{len(warehouse.run_ids()):06x}"
    run = first.model_copy(update={"run_id": run_id, "published_at": moment, **changes})
    warehouse.publish(run)
    return run


def answer(warehouse, query):
    with skywave.open(warehouse.root) as catalog:
        return list(catalog.sql(query).itertuples(index=False, name=None))


def checksums(parts):
    return {(part.table, part.partition): part.sha256 for part in parts}


def is_whole(warehouse, run):
    return all(sha256_of(warehouse.file_of(part)) == part.sha256 for part in run.parts)


def files_in(folder):
    """All but the empty files that are locked."""
    return {file for file in folder.rglob("*") if file.is_file() and file.suffix != ".lock"}


def files_needed(warehouse):
    runs = warehouse.runs()
    return {
        warehouse.root / "warehouse.json",
        warehouse.catalog_file,
        *(warehouse.manifest_file(run.run_id) for run in runs),
        *(warehouse.file_of(part) for run in runs for part in run.parts),
    }


def change_a_byte(file):
    content = bytearray(file.read_bytes())
    content[len(content) // 2] ^= 1
    file.write_bytes(content)
