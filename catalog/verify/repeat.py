"""Compares a run with a repeat of it."""

from skywave.catalog.diff import differing_settings
from skywave.catalog.diff.findings import Comparison
from skywave.catalog.diff.matching import Matching
from skywave.catalog.diff.pair import StoredRun, paired
from skywave.catalog.rows.stored import Row
from skywave.catalog.verify.findings import DISCARD, ROWS_SHOWN, CheckedRun, Fault
from skywave.catalog.verify.rules import unrepeatable


def compare_repeat(result: CheckedRun, stored: StoredRun, repeat: StoredRun) -> None:
    """Adds to the result how well they agree, or the first table that does not."""
    settings = differing_settings(stored.manifest, repeat.manifest)
    versions = "; ".join(
        f"{one.name.removeprefix('versions.')} was {one.before} and is now {one.after}"
        for one in settings
        if one.name.startswith("versions.") and None not in (one.before, one.after)
    )
    cure = DISCARD
    if versions:
        cure = f"Recompute with the versions that made the run ({versions}). Failing that: {cure}"
    faults = []

    corrected = unrepeatable(stored.manifest)
    tables = stored.manifest.columns.keys() - corrected
    if corrected:
        result.notes.append(
            f"The repeat leaves out {', '.join(sorted(corrected))}, which today's skywave makes by "
            "corrected rules."
        )
    with paired(stored, repeat) as pair:
        alike = sum(map(pair.same_bytes, tables))
        # A table that today's skywave adds is no fault of the run.
        differing = (found for found in pair.differing_tables() if found[1].name in tables)
        if first := next(differing, None):
            faults.append(differing_rows("recompute", "the repeat", *first, cure))
    result.faults += faults
    if not faults and alike == len(tables):
        result.recomputed = f"Recomputed: all {len(tables)} tables are identical, byte for byte."
    elif not faults:
        result.recomputed = (
            f"Recomputed: {alike} of {len(tables)} tables are identical, byte for byte, "
            "and the others agree within rounding."
        )


def differing_rows(
    check: str, other: str, matching: Matching, found: Comparison, cure: str
) -> Fault:
    """The fault of a stored table that differs from the `other`, which was made just now."""
    rows: list[Row]
    column = None
    if found.changed:
        problem, count, column = "has other values", found.changed, found.movements[0].column
        rows = [
            row.key | {"column": name, "stored": row.before[name], "recomputed": row.after[name]}
            for row in matching.changed_rows(None, ROWS_SHOWN)
            for name in list(row.before)[:1]
        ]
    elif found.gone:
        problem, count = f"has rows that {other} lacks", found.gone
        rows = matching.gone_rows(ROWS_SHOWN)
    else:
        problem, count, rows = f"lacks rows of {other}", found.new, matching.new_rows(ROWS_SHOWN)
    message = f"The first table that differs from {other} is {found.name}, which {problem}."
    return Fault(check, message, cure, count, rows, found.name, column)
