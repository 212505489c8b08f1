"""Real skywave processes that die, pause or find the disk full at a chosen moment.

Each is forked from one server that has imported everything, which saves seconds a process.
"""

import atexit
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import traceback
from functools import cache
from itertools import count
from pathlib import Path

import pytest

_MOST_SECONDS = 120  # A process that hangs fails its test, and does not hold up the rest.

needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork and POSIX signals")


class Process:
    """A command. It gets `signal_` just before its `nth` file operation that matches `at`.

    An operation reads like `open /path`, `os.rename /from /to` or `os.remove /path`. No file that
    it writes can grow beyond `room` bytes.
    """

    def __init__(self, *arguments, at=None, nth=1, signal_="SIGKILL", room=None):
        handle, name = tempfile.mkstemp()
        os.close(handle)
        self._log = Path(name)
        order = dict(at=at, nth=nth, signal_=signal_, room=room, log=name)  # noqa: C408
        self._pid = _ask({"arguments": list(map(str, arguments)), **order})
        self.output = ""

    def wait(self):
        """Its exit code, which is negative for a signal, or else "paused"."""
        outcome = _ask(self._pid)
        if outcome != "paused":
            self.output = self._log.read_text(encoding="utf-8")
            self._log.unlink()
        return outcome

    def resume(self):
        os.killpg(self._pid, signal.SIGCONT)
        return self


def paused(*arguments, at, nth=1):
    process = Process(*arguments, at=at, nth=nth, signal_="SIGSTOP")
    assert process.wait() == "paused", process.output
    return process


@cache
def _server():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    server = subprocess.Popen([sys.executable, __file__], text=True, **pipes)
    atexit.register(server.communicate)
    return server


def _ask(request):
    print(json.dumps(request), file=_server().stdin, flush=True)
    return json.loads(_server().stdout.readline())


def _serve():
    from helpers import small_study, tables_of

    import skywave.api.export
    import skywave.api.import_run
    import skywave.api.prune
    import skywave.api.run
    import skywave.cli
    from skywave.transforms.engine import sql
    from skywave.transforms.engine.fingerprint import fingerprint
    from skywave.transforms.engine.graph import graph

    skywave.cli.application()
    tables_of(small_study())
    for step in graph().steps.values():
        fingerprint(step)
    # An open database has threads, which a fork would lack.
    sql._database().close()
    sql._database.cache_clear()

    living = set()
    for request in map(json.loads, sys.stdin):
        if isinstance(request, int):
            _, status = os.waitpid(request, os.WUNTRACED)
            answer = "paused" if os.WIFSTOPPED(status) else os.waitstatus_to_exitcode(status)
            if answer != "paused":
                living.remove(request)
        elif answer := os.fork():
            living.add(answer)
        else:
            os._exit(_live(**request))
        print(json.dumps(answer), flush=True)
    for pid in living:  # Left paused by a test that failed.
        os.killpg(pid, signal.SIGKILL)


def _live(arguments, at, nth, signal_, room, log):
    import resource

    from skywave.cli import main

    os.setpgid(0, 0)
    signal.alarm(_MOST_SECONDS)
    sys.argv = ["skywave", *arguments]
    sys.stdout = sys.stderr = Path(log).open("w", buffering=1, encoding="utf-8")  # noqa: SIM115
    if room:
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
    matches = count(1)

    def watch(event, details):
        if event in ("open", "os.rename", "os.remove", "os.mkdir", "os.rmdir"):
            if event == "open" and not details[2] & (os.O_WRONLY | os.O_RDWR):
                return
            paths = details[: 2 if event == "os.rename" else 1]
            if re.search(at, " ".join((event, *map(str, paths)))) and next(matches) == nth:
                os.killpg(0, getattr(signal, signal_))

    if at:
        sys.addaudithook(watch)
    try:
        main()
    except SystemExit as stop:
        return stop.code or 0
    except BaseException:
        traceback.print_exc()
    return 70


if __name__ == "__main__":
    _serve()
