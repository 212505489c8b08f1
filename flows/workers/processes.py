"""What skywave's child processes share. Each ends when its standard input closes."""

import os
import subprocess
import sys
from typing import IO, Any

# Ctrl-C is for the parent to handle. Each system ignores the other's option.
APART: dict[str, Any] = {
    "start_new_session": True,
    "creationflags": getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
}


def take_standard_input() -> IO[bytes]:
    """For a thread to wait on. On Windows, a wait on descriptor 0 can hang the loading of DLLs."""
    taken = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    with open(os.devnull, "rb") as nothing:  # noqa: PTH123
        os.dup2(nothing.fileno(), sys.stdin.fileno())
    return taken
