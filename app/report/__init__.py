"""A run as one HTML file that works offline.

Each module in `sections` gathers the data that the script of its name in `page` draws.
"""

from pathlib import Path

from skywave.report.document import document
from skywave.report.sections import gather
from skywave.report.source import Allowance, Source
from skywave.schemas.errors import InputError, SkywaveError
from skywave.warehouse.files import write_whole
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse

MOST_BYTES = 19_000_000

# How well a run's numbers compress is not known until it is tried.
_SHARES_TRIED = (1, 1 / 2, 1 / 4, 1 / 16, 1 / 64)


def write_report(warehouse: Warehouse, run: Manifest, path: Path | None = None) -> Path:
    """Gives the file written: `path`, or else report.html in the run's folder of reports."""
    path = path or warehouse.report_folder(run.run_id) / "report.html"
    if path.is_dir() or path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"The report cannot be {path}. Name a file that ends in .html.")
    for share in _SHARES_TRIED:
        with Source.open(warehouse, run) as source:
            page = document(run.study_name, gather(source, Allowance(share)))
        if len(page) <= MOST_BYTES:
            write_whole(path, page)
            return path
    raise SkywaveError(f"Run {run.run_id} is too large for a report. `skywave sql` can query it.")
