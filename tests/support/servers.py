"""Real Prefect servers, workers and other processes, all on loopback."""

import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import httpx
import psutil
from filelock import FileLock

from skywave.flows.prefect.embedded import NO_ANALYTICS

PASSWORD = "tester:secret"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def eventually(condition, seconds=400):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.3)
    return value


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@contextmanager
def process(*arguments, cwd=None, output=subprocess.DEVNULL, **environment):
    """A module as a process, which is killed at the end with all that it has started."""
    started = psutil.Popen(
        [sys.executable, "-P", "-m", *map(str, arguments)],
        cwd=cwd,
        env={**os.environ, **NO_ANALYTICS, **environment},
        stdout=output,
        stderr=output,
    )
    try:
        yield started
    finally:
        with suppress(psutil.NoSuchProcess):
            for one in [started, *started.children(recursive=True)]:
                with suppress(psutil.NoSuchProcess):
                    one.kill()
        started.wait()


def holding_up_runs(warehouse):
    """While this is held, a run into the warehouse waits between its plan and its first part."""
    return FileLock(warehouse.root / "claims.lock")


class Server:
    """`settings` are the variables that lead a process to it."""

    def __init__(self, process, client):
        self.process, self.client = process, client
        url = str(client.base_url).rstrip("/")
        self.settings = {"PREFECT_API_URL": url, "PREFECT_API_AUTH_STRING": PASSWORD}

    def get(self, path):
        return self._answer("GET", path)

    def post(self, path, **body):
        return self._answer("POST", path, json=body)

    def _answer(self, method, path, **options):
        """The server says 503 while its database is locked, and Prefect's own client asks again."""
        for _ in range(20):
            response = self.client.request(method, path, **options)
            if response.status_code != httpx.codes.SERVICE_UNAVAILABLE:
                break
            time.sleep(0.5)
        return response.raise_for_status().json()

    def run_of(self, study):
        """The one flow run of a study, once it has been planned."""
        tagged = {"tags": {"all_": [f"study:{study}"]}}
        [run] = eventually(lambda: self.post("/flow_runs/filter", flow_runs=tagged))
        return run

    def of_run(self, things, run):
        return self.post(f"/{things}/filter", flow_runs={"id": {"any_": [run["id"]]}})

    def log(self, run):
        lines = self.post("/logs/filter", logs={"flow_run_id": {"any_": [run["id"]]}})
        return "\n".join(line["message"] for line in lines)

    def cancel(self, run):
        self.post(f"/flow_runs/{run['id']}/set_state", state={"type": "CANCELLING"})

    def end_of(self, run):
        def ended():
            state = self.get(f"/flow_runs/{run['id']}")["state_type"]
            return state in ("COMPLETED", "FAILED", "CANCELLED", "CRASHED") and state

        return eventually(ended)


@contextmanager
def own_server(home):
    port = free_port()
    start = ("prefect", "server", "start", "--host", "127.0.0.1", "--port", port, "--no-ui")
    settings = {
        "PREFECT_HOME": str(home),
        "PREFECT_SERVER_API_AUTH_STRING": PASSWORD,
        "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_BATCH_SIZE": "200",
        "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_FLUSH_INTERVAL": "0.5",
    }
    url, auth = f"http://127.0.0.1:{port}/api", tuple(PASSWORD.split(":"))
    with (
        process(*start, **settings) as server,
        httpx.Client(base_url=url, auth=auth, trust_env=False, timeout=120) as client,
    ):

        def answers():
            assert server.poll() is None
            with suppress(httpx.TransportError):
                return client.get("/health").is_success

        eventually(answers)
        yield Server(server, client)
