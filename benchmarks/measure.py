"""Times a command as a whole process, with the memory of all its children."""

import os
import socket
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import httpx
import psutil

from skywave.flows.prefect.server import NO_ANALYTICS

SAMPLE_SECONDS = 0.1


@dataclass(frozen=True)
class Measured:
    seconds: float
    peak_mb: float
    temporary_mb: float


def skywave(*arguments: object, **environment: str) -> Measured:
    """The peak is of the sum of resident memory, so libraries count once for each process."""
    command = [sys.executable, "-m", "skywave", *map(str, arguments)]
    inherited = {name: value for name, value in os.environ.items() if name != "PREFECT_API_URL"}
    with tempfile.TemporaryFile() as output, tempfile.TemporaryDirectory() as temporary:
        started, peak, on_disk = time.perf_counter(), 0, 0
        process = subprocess.Popen(
            command,
            stdout=output,
            stderr=output,
            env=inherited | environment | {"TMPDIR": temporary},
        )
        finished = threading.Event()

        def watch() -> None:
            nonlocal peak, on_disk
            family: list[psutil.Process] = []
            for sample in count():
                if finished.wait(SAMPLE_SECONDS):
                    return
                with suppress(psutil.Error, FileNotFoundError):
                    if sample % 10 == 0:  # Looking for children would slow what is measured.
                        parent = psutil.Process(process.pid)
                        family = [parent, *parent.children(recursive=True)]
                        files = Path(temporary).rglob("*")
                        on_disk = max(on_disk, sum(file.stat().st_size for file in files))
                    peak = max(peak, sum(member.memory_info().rss for member in family))

        threading.Thread(target=watch, daemon=True).start()
        process.wait()
        seconds = time.perf_counter() - started
        finished.set()
        if process.returncode:
            output.seek(0)
            sys.exit(f"{' '.join(command)} failed:\n{output.read().decode()}")
    return Measured(seconds, peak / 1e6, on_disk / 1e6)


@contextmanager
def prefect_server(home: Path) -> Iterator[str]:
    """A running server on loopback, by its address."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
    start = ["prefect", "server", "start", "--host", "127.0.0.1", "--port", str(port), "--no-ui"]
    server = subprocess.Popen(
        [sys.executable, "-m", *start],
        env={**os.environ, **NO_ANALYTICS, "PREFECT_HOME": str(home)},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    url = f"http://127.0.0.1:{port}/api"
    try:
        for _ in range(360):
            with suppress(httpx.HTTPError):
                httpx.get(f"{url}/health", trust_env=False).raise_for_status()
                break
            time.sleep(0.5)
        time.sleep(5)  # Its services are still starting.
        yield url
    finally:
        server.terminate()
        server.wait()
