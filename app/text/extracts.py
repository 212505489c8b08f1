"""The rows that stand for a chapter with too many to show. Each extract says what it leaves out."""

from collections.abc import Collection
from dataclasses import replace

from skywave.catalog.rows.stored import Row
from skywave.text.chapters import Chapter
from skywave.text.layout import counted

ROWS_SHOWN = 20

_STRENGTH = "field_strength_dbuv_m"


def at_the_hour(chapter: Chapter, start: Row) -> tuple[Chapter, str] | None:
    """Of a table that runs through the day, the hour that is explained."""
    hour = start.get("hour_utc")
    kept = [n for n, label in enumerate(chapter.labels) if label.get("hour_utc", hour) == hour]
    if len(kept) in (0, len(chapter.rows)):
        return None
    others = counted(len(chapter.rows) - len(kept), "row")
    return _only(chapter, kept), f"The {others} of the day's other hours count too."


def strongest(chapter: Chapter) -> tuple[Chapter, str] | None:
    """Of the modes of several predictions, each one's strongest."""
    if not {"prediction_id", "mode_id", _STRENGTH} <= chapter.rows[0].keys():
        return None
    weakest_first = sorted(range(len(chapter.rows)), key=lambda n: chapter.rows[n][_STRENGTH])
    kept = {chapter.rows[n]["prediction_id"]: n for n in weakest_first}.values()
    if len(kept) > ROWS_SHOWN:
        return None
    return _only(
        chapter, kept
    ), f"The strongest mode of each signal, of {len(chapter.rows):,} in all."


def _only(chapter: Chapter, numbers: Collection[int]) -> Chapter:
    return replace(
        chapter,
        labels=[chapter.labels[n] for n in sorted(numbers)],
        rows=[chapter.rows[n] for n in sorted(numbers)],
    )
