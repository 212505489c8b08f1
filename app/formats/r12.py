"""Gives a study the R12 of its months from its sunspot sources, so that it stands alone."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from skywave.formats.unchecked_study import Draft, mappings_in
from skywave.schemas.errors import InputError
from skywave.schemas.study.sunspots import Sunspots
from skywave.schemas.values import Month, parse_months
from skywave.warehouse.cache import cache_folder


def look_up_r12(draft: Draft, folder: Path, today: date) -> None:
    """What is wrong with the keys themselves is left for the draft's check to report."""
    if draft.data.get("sunspots") is None or draft.data.get("r12") is not None:
        return
    from skywave.formats.download import is_url, public_url  # httpx is slow to import.
    from skywave.formats.sunspots import read_sunspots

    try:
        given = Sunspots.model_validate(draft.data["sunspots"])
    except ValidationError:
        return
    months = _months_without_r12(draft.data, today)
    try:
        found = read_sunspots(
            given.sources, months, factor=given.factor, folder=folder, cache=cache_folder()
        )
    except InputError as error:
        raise InputError(f"{draft.place(('sunspots',))}: {error}") from None
    draft.data["r12"] = {str(month): number.r12 for month, number in found.items()}
    draft.data["sunspots"] = {
        "sources": [public_url(source) if is_url(source) else source for source in given.sources],
        "factor": given.factor,
        "numbers": list(found.values()),
    }


def _months_without_r12(study: Mapping[str, Any], today: date) -> list[Month]:
    months: set[Month] = set()
    for _, section in mappings_in(study):
        written = section.get("months", section.get("month"))
        if written is not None and section.get("r12") is None:
            with suppress(ValueError):
                months.update(parse_months(written, today))
    return sorted(months)
