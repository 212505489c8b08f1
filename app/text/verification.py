"""What `verify` found, in words."""

from collections.abc import Iterator

from skywave.catalog.verify.findings import UNCHECKED, CheckedRun, Verification
from skywave.text.layout import counted, listing, paragraph

_FAULTS_SHOWN = 20


def verification_text(verification: Verification) -> str:
    lines = [line for run in verification.runs for line in (*_run_lines(run), "")]
    runs, total = verification.runs, counted(len(verification.runs), "run")
    if faulty := sum(bool(_proven(run)) for run in runs):
        verdict = f"FAILED: faults in {faulty} of {total}."
    elif doubtful := sum(bool(run.faults) for run in runs):
        verdict = f"NOT VERIFIED: {doubtful} of {total} could not be checked in full."
    else:
        sampled = sum(bool(run.sampled) for run in runs)
        verdict = f"OK: {total} verified{f', {sampled} by a sample of paths' if sampled else ''}."
    return "\n".join((*lines, *paragraph(verdict)))


def _proven(run: CheckedRun) -> int:
    return sum(fault.check != UNCHECKED for fault in run.faults)


def _verdict(run: CheckedRun) -> str:
    if run.faults:
        return counted(_proven(run), "fault") if _proven(run) else "could not be checked in full"
    return "intact, as far as it was sampled" if run.sampled else "intact"


def _run_lines(run: CheckedRun) -> Iterator[str]:
    name = f"Run {run.run_id}{f' of {run.study}' if run.study else ''}"
    yield from paragraph(f"{name}: {_verdict(run)}")
    if run.parts:
        yield from paragraph(f"Fingerprint: {run.fingerprint}", "  ")
        yield from paragraph(
            f"Checked {counted(run.parts, 'file')} with {counted(run.rows, 'row')}, their keys, "
            f"and {counted(len(run.audits), 'audit')}. "
            f"Worked {counted(len(run.reworked), 'table')} again from their inputs.",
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
        more = len(run.faults) - _FAULTS_SHOWN
        yield from ("", *paragraph(f"… and {more:,} more. --format json gives them all.", "  "))
    for cure in dict.fromkeys(fault.cure for fault in run.faults):
        yield ""
        yield from paragraph(cure, "  ")
