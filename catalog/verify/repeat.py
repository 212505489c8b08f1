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
    changes = {
        kind: [
            f"{one.name.removeprefix(kind + '.')} was {one.before} and is now {one.after}"
            for one in settings
            if one.name.startswith(kind + ".") and None not in (one.before, one.after)
        ]
        for kind in ("choices", "versions")
    }
    cure = DISCARD
    if changes["choices"] or changes["versions"]:
        versions = "; ".join(changes["versions"]) or "meta.settings lists them"
        cure = f"Recompute with the versions that made the run ({versions}). Failing that: {cure}"
    faults = []
    if changes["choices"]:
        message = f"The method is not the run's: {'; '.join(changes['choices'])}."
        faults.append(Fault("recompute", message, cure))
    if stored.manifest.months != repeat.manifest.months:
        message = f"The manifest's months are not its study's, {', '.join(repeat.manifest.months)}."
        faults.append(Fault("recompute", message, cure))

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
            faults.append(_fault(*first, cure))
    result.faults += faults
    if not faults and alike == len(tables):
        result.recomputed = f"Recomputed: all {len(tables)} tables are identical, byte for byte."
    elif not faults:
        result.recomputed = (
            f"Recomputed: {alike} of {len(tables)} tables are identical, byte for byte, "
            "and the others agree within rounding."
        )


def _fault(matching: Matching, found: Comparison, cure: str) -> Fault:
    rows: list[Row]
    if found.changed:
        problem, count = "has other values", found.changed
        rows = [
            row.key | {"column": name, "stored": row.before[name], "recomputed": row.after[name]}
            for row in matching.changed_rows(None, ROWS_SHOWN)
            for name in list(row.before)[:1]
        ]
    elif found.gone:
        problem, count, rows = (
            "has rows that the repeat lacks",
            found.gone,
            matching.gone_rows(ROWS_SHOWN),
        )
    else:
        problem, count, rows = "lacks rows of the repeat", found.new, matching.new_rows(ROWS_SHOWN)
    message = f"The first table that differs from the repeat is {found.name}, which {problem}."
    return Fault("recompute", message, cure, count, rows)
