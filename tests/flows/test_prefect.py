"""Runs through real Prefect servers, and on a real Dask cluster, all on loopback."""

import json
import os
import socket
import subprocess
import sys
import threading
import time
from contextlib import ExitStack, contextmanager

import httpx
import pytest
from helpers import command, small_study

from skywave.flows.direct import run_direct
from skywave.flows.planning import plan
from skywave.flows.prefect import run_with_prefect
from skywave.flows.prefect.server import NO_ANALYTICS
from skywave.flows.run import Run
from skywave.formats.studies import load_study
from skywave.schemas.errors import SkywaveError
from skywave.transforms.engine.graph import graph
from skywave.warehouse.store import Warehouse


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def eventually(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return value


@contextmanager
def process(*arguments):
    started = subprocess.Popen(
        [sys.executable, "-m", *map(str, arguments)],
        env={**os.environ, **NO_ANALYTICS},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    try:
        yield started
    finally:
        started.kill()
        started.wait()


def checksums(manifest):
    return {(part.table, part.partition): part.sha256 for part in manifest.parts}


@pytest.fixture(scope="module")
def study_file(tmp_path_factory):
    (file := tmp_path_factory.mktemp("study") / "small.json").write_text(json.dumps(small_study()))
    return file


@pytest.fixture(scope="module")
def embedded_run(study_file, tmp_path_factory):
    folder = tmp_path_factory.mktemp("embedded")
    # Nothing listens there, so the run fails if loopback calls go to the proxy.
    proxy = f"http://127.0.0.1:{free_port()}"
    return command("run", study_file, "--warehouse", folder, http_proxy=proxy), Warehouse.at(folder)


@pytest.fixture(scope="module")
def server(embedded_run):
    """A user's own server, on the database that the embedded run has left its history in."""
    port = free_port()
    with (
        process("prefect", "server", "start", "--host", "127.0.0.1", "--port", port, "--no-ui"),
        httpx.Client(
            base_url=f"http://127.0.0.1:{port}/api", trust_env=False, timeout=60
        ) as client,
    ):

        def answers():
            try:
                return client.get("/health").is_success
            except httpx.TransportError:
                return False

        eventually(answers)
        yield client


def flow_runs(server):
    found = server.post("/flow_runs/filter", json={"sort": "START_TIME_ASC"}).json()
    return [run for run in found if run["parameters"].get("study") in ("small", "on the server")]


def test_the_embedded_run_is_quiet_and_stores_the_same_bytes(embedded_run, small_warehouse):
    result, warehouse = embedded_run
    assert (result.returncode, result.stderr) == (0, "")
    [through_prefect], [direct] = warehouse.runs(), Warehouse.at(small_warehouse).runs()
    assert checksums(through_prefect) == checksums(direct)


def test_the_embedded_run_leaves_its_whole_history(embedded_run, server):
    flow_run = flow_runs(server)[0]
    assert flow_run["state_type"] == "COMPLETED"
    of_run = {"flow_runs": {"id": {"any_": [flow_run["id"]]}}}
    tasks = {
        task["name"]: task["state_type"]
        for task in server.post("/task_runs/filter", json=of_run).json()
    }
    made = graph().steps.keys() & embedded_run[1].runs()[0].columns.keys()
    assert tasks == dict.fromkeys({"partition-0", *made}, "COMPLETED")


def test_a_configured_server_gets_the_run_and_each_table_as_an_asset(server, tmp_path):
    (file := tmp_path / "study.json").write_text(json.dumps(small_study(name="on the server")))
    result = command("run", file, "--warehouse", tmp_path, PREFECT_API_URL=str(server.base_url))
    assert (result.returncode, result.stderr) == (0, "")
    assert flow_runs(server)[-1]["parameters"] == {"study": "on the server"}

    wanted = {"event": {"name": ["prefect.asset.materialization.succeeded"]}}
    wanted["resource"] = {"id": ["skywave://tables/snr"]}
    events = eventually(
        lambda: server.post("/events/filter", json={"filter": wanted}).json()["events"]
    )
    upstream = {
        r["prefect.resource.id"]
        for r in events[0]["related"]
        if r["prefect.resource.role"] == "asset"
    }
    assert upstream == {f"skywave://tables/{name}" for name in ("signals", "noise", "bandwidths")}


def test_a_server_that_does_not_answer_is_named(study_file, tmp_path):
    url = f"http://127.0.0.1:{free_port()}/api"
    result = command("run", study_file, "--warehouse", tmp_path, PREFECT_API_URL=url)
    assert result.returncode == 1
    assert url in result.stderr
    assert "Traceback" not in result.stderr


def test_dask_gives_the_same_results_though_a_worker_is_killed(
    server, study_file, tmp_path, monkeypatch
):
    from distributed import Client

    monkeypatch.setenv("PREFECT_API_URL", str(server.base_url))
    planned = plan(load_study(small_study(hours_utc=list(range(24)))).study, 100)
    assert len(planned.partitions) >= 3
    address = f"tcp://127.0.0.1:{(port := free_port())}"
    local_only = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
    with ExitStack() as stack:
        stack.enter_context(process("dask", "scheduler", "--port", port, *local_only))
        worker = ("dask", "worker", address, "--nthreads", 1, "--no-nanny", *local_only)
        doomed = stack.enter_context(process(*worker, "--name", "doomed"))
        stack.enter_context(process(*worker, "--name", "survivor"))
        client = stack.enter_context(Client(address, timeout=120, set_as_default=False))
        client.wait_for_workers(2, timeout=120)
        [doomed_address] = [
            a for a, w in client.scheduler_info()["workers"].items() if w["name"] == "doomed"
        ]

        def kill_it_at_work():
            eventually(
                lambda: (
                    (tmp_path / "dask" / "parts" / "paths").exists()
                    and client.processing()[doomed_address]
                )
            )
            doomed.kill()

        (killer := threading.Thread(target=kill_it_at_work, daemon=True)).start()
        on_dask = run_with_prefect(Run(planned, Warehouse.at(tmp_path / "dask"), scheduler=address))
        killer.join(5)
        assert doomed.poll() is not None

        # The command has a progress bar, which cannot be sent to a worker.
        done = command("run", study_file, "--scheduler", address, "--warehouse", tmp_path / "cli")
        assert done.returncode == 0, done.stderr
        assert len(Warehouse.at(tmp_path / "cli").run_ids()) == 1
    assert checksums(on_dask) == checksums(
        run_direct(Run(planned, Warehouse.at(tmp_path / "local")))
    )


def test_a_scheduler_that_does_not_answer_is_named(monkeypatch):
    from skywave.flows.prefect import dask

    monkeypatch.setattr(dask, "CONNECT_SECONDS", 1)
    address = f"tcp://127.0.0.1:{free_port()}"
    with pytest.raises(SkywaveError, match=address):
        dask.dask_runner(address)
