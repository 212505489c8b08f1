"""Makes and stores a study's own tables, once all of skywave's are there."""

import warnings

from skywave.catalog.own.binding import BUILT_IN
from skywave.catalog.own.making import failed_checks, parts_read, rows_of
from skywave.catalog.views import RunQueries, view_query
from skywave.schemas.errors import InputWarning, SkywaveError
from skywave.schemas.study.own_tables import OwnTable
from skywave.schemas.tables import VIEWS
from skywave.transforms.engine.fingerprint import package_hash
from skywave.warehouse.manifest import Manifest, Part
from skywave.warehouse.parts import content_key, find_part, store_part
from skywave.warehouse.store import Warehouse


def make_own_table(warehouse: Warehouse, so_far: Manifest, own: OwnTable) -> Part:
    """`so_far` lists the parts that the run has made. The table is reused if they are the same."""
    for name in own.reads:
        if name in BUILT_IN and not RunQueries(warehouse, so_far).has(BUILT_IN[name]):
            _warn(f"{own.file} reads {name}, which this study does not make, so it sees no rows.")
    key = content_key(
        own.model_dump(mode="json"),
        [part.sha256 for part in parts_read(so_far, own)],
        [view_query(name) for name in own.reads if name in VIEWS],
        [so_far.study_name, so_far.method, package_hash()],
    )
    return find_part(warehouse, own.table, None, key) or store_part(
        warehouse, own.table, None, rows_of(warehouse, so_far, own), key
    )


def require_checks(warehouse: Warehouse, so_far: Manifest, own: OwnTable) -> None:
    for failed in failed_checks(warehouse, so_far, own):
        if failed.stops:
            raise SkywaveError(
                f"{failed}\nNothing was published. To publish all the same, write 'warn unless' "
                f"for 'stop unless' in {own.file}."
            )
        _warn(str(failed))


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)
