"""The report for one party to a broadcast season.

Its maps and clear channels are predicted as it is written, since a run does not store them.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from skywave.catalog.coordination.collisions import stored_schedule
from skywave.catalog.coordination.parties import Party
from skywave.catalog.views.choosing import chosen_months
from skywave.flows.planning.coordination.arrivals import Predictor, Progress, unwatched
from skywave.flows.planning.coordination.clear_channels import clear_channels
from skywave.flows.planning.coordination.coverage_maps import CoverageMap, coverage_maps
from skywave.flows.planning.coordination.options import Airwaves
from skywave.report.document import document, require_html
from skywave.report.packing import columns
from skywave.report.sections.collisions import POINT_MEANS, collisions, point_lists
from skywave.report.sections.provenance import provenance
from skywave.report.source import Allowance, Section, Source
from skywave.schemas.errors import InputError
from skywave.transforms.arrays import Floats
from skywave.warehouse.files import write_whole
from skywave.warehouse.manifest import Manifest
from skywave.warehouse.store import Warehouse

# Means over each row's minutes, against all its interferers.
_POINTS = POINT_MEANS.format(
    key="requirement", chosen="semi join own using (requirement) where interferer_id is null"
)


def write_party_report(
    warehouse: Warehouse,
    run: Manifest,
    codes: Mapping[str, str | None],
    path: Path | None = None,
    *,
    months: Sequence[str] = (),
    borders: bool = True,
    progress: Progress = unwatched,
) -> Path:
    """`codes` are the party's `administration`, `broadcaster` or `frequency_manager`."""
    if "requirements" not in run.columns:
        raise InputError(
            f"Run {run.run_id} of {run.study_name} has no broadcast schedule, so it has no report "
            "for one party. Name a season's run, or its study with --study."
        )
    kept_months = chosen_months(months, run.months) if months else None
    study, schedule = stored_schedule(run, ",".join(kept_months or ()))
    party = Party.among(schedule, **codes)
    name = "-".join(f"{kind}-{''.join(filter(str.isalnum, code))}" for kind, code in party.items())
    path = require_html(path or warehouse.report_folder(run.run_id) / f"{name}.html", "report")
    own = [one for one in schedule.requirements if party.owns(one)]
    predictor, allowance = Predictor(study, schedule, progress), Allowance(1)
    with Source.open(warehouse, run, kept_months) as source:
        numbers = source.rows("select requirement from requirements")
        numbers = numbers[numbers["requirement"].isin([one.number for one in own])]
        section = collisions(source, allowance, numbers)
        points = point_lists(source.rows(_POINTS, own=numbers), "requirement")
        epochs = source.rows("select epoch_id, year, month, r12 from epochs order by 1")
        data = {
            "provenance": provenance(source, allowance),
            "epochs": columns(epochs),
            "left_out": allowance.left_out,
            "kept_to": list(kept_months or ()),
        }
    assert section
    listed = section["listed"]
    colliding = {*listed["wanted_requirement"], *listed["interfering_requirement"]}
    epoch_ids = {tuple(its): number for number, *its in epochs.itertuples(index=False)}
    maps = {
        f"{one.row.number} {epoch_ids[month.year, month.number, r12]}": _packed(one)
        for one in coverage_maps(predictor, own)
        for month, r12 in [one.epoch]
    }
    section["party"] = {
        "own": [one.number for one in own],
        "bands": schedule.bands_khz,
        "clear": clear_channels(Airwaves(predictor), colliding),
        "maps": maps,
        "points": points,
    }
    title = f"{party.title(schedule.names)} in {run.study_name}"
    write_whole(path, document(title, data | {"collisions": section}, borders))
    return path


def _packed(coverage: CoverageMap) -> Section:
    return {
        "lats": coverage.lats.tolist(),
        "lons": coverage.lons.tolist(),
        "bcr_pct": _in_steps(coverage.bcr_pct),
        "ocr_pct": _in_steps(coverage.ocr_pct),
    }


def _in_steps(percentages: Floats) -> list[str]:
    """Each row of a map as a digit for each step of 10 %, which are Resolution 535's steps."""
    digits = np.minimum(percentages // 10, 9).astype(np.uint8) + ord("0")
    return [row.tobytes().decode() for row in digits]
