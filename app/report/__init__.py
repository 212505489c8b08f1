"""A run as one HTML file that works offline.

Each module in `sections` gathers the data that the script of its name in `page` draws.
"""

from collections.abc import Sequence
from pathlib import Path

from skywave.catalog.views.choosing import chosen_months
from skywave.report.document import document, require_html
from skywave.report.sections import gather
from skywave.report.source import Allowance, Source
from skywave.schemas.errors import SkywaveError
from skywave.warehouse.files import write_whole
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse

MOST_BYTES = 19_000_000

# How well a run's numbers compress is not known until it is tried.
_SHARES_TRIED = (1, 1 / 2, 1 / 4, 1 / 16, 1 / 64)


def write_report(
    warehouse: Warehouse,
    run: Manifest,
    path: Path | None = None,
    *,
    circuits: Sequence[str] = (),
    areas: Sequence[str] = (),
    months: Sequence[str] = (),
    against: Manifest | None = None,
    borders: bool = True,
) -> Path:
    """Gives the file written: `path`, or else one in the run's folder of reports."""
    # A report on part of a run does not replace the whole one, which a monthly run may have left.
    name = "chosen.html" if circuits or areas or months else "report.html"
    path = require_html(path or warehouse.report_folder(run.run_id) / name, "report")
    kept_months = chosen_months(months, run.months) if months else None
    for share in _SHARES_TRIED:
        with Source.open(warehouse, run, kept_months) as source:
            data = gather(source.keeping(circuits, areas), Allowance(share), against)
        if len(page := document(run.study_name, data, borders)) <= MOST_BYTES:
            write_whole(path, page)
            return path
    raise SkywaveError(f"Run {run.run_id} is too large for a report. `skywave sql` can query it.")
