"""Pausing Python's garbage collector while millions of small objects are made, and none dropped."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """On a list of 100,000 circuits it would otherwise take a third of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            if not gc.get_freeze_count():
                gc.freeze()  # This pair counts the new objects as old, without looking at them.
                gc.unfreeze()
            gc.enable()
