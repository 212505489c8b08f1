"""HFCC's and ITU's broadcast schedules."""

from pathlib import Path

from skywave.formats.draft import Draft


def read_schedule_files(draft: Draft, folder: Path) -> None:
    """Where a study's `schedule` names files, puts what they hold."""
