"""What `verify` found, in words."""

from collections.abc import Iterator

from skywave.catalog.verify.findings import CheckedRun, Verification
from skywave.text.layout import counted, listing, paragraph

_FAULTS_SHOWN = 20


def verification_text(verification: Verification) -> str:
    lines = [line for run in verification.runs for line in (*_run_lines(run), "")]
    total, faulty = len(verification.runs), sum(bool(run.faults) for run in verification.runs)
    if faulty:
        lines.append(f"FAILED: faults in {faulty} of {counted(total, 'run')}.")
    else:
        lines.append(f"OK: {counted(total, 'run')} verified.")
    return "\n".join(lines)


def _run_lines(run: CheckedRun) -> Iterator[str]:
    verdict = counted(len(run.faults), "fault") if run.faults else "intact"
    yield from paragraph(f"Run {run.run_id}{f' of {run.study}' if run.study else ''}: {verdict}")
    if run.parts:
        yield from paragraph(
            f"Checked {counted(run.parts, 'file')} with {counted(run.rows, 'row')}, "
            f"their keys, and {counted(len(run.audits), 'audit')}.",
            "  ",
        )
    for note in filter(None, (run.recomputed, *run.notes)):
        yield from paragraph(note, "  ")
    for fault in run.faults[:_FAULTS_SHOWN]:
        yield ""
        broken = f" This fails in {counted(fault.count, 'row')}:" if fault.count else ""
        yield from paragraph(f"{fault.check}: {fault.message}{broken}", "  ", "  ")
        if fault.rows:
            yield from listing(fault.rows, "    ")
    if len(run.faults) > _FAULTS_SHOWN:
        yield f"\n  … and {len(run.faults) - _FAULTS_SHOWN:,} more. --format json gives them all."
    for cure in dict.fromkeys(fault.cure for fault in run.faults):
        yield ""
        yield from paragraph(cure, "  ")
