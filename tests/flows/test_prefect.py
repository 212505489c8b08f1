"""Runs through real Prefect servers, and on a real Dask cluster, all on loopback."""

import asyncio
import json
import os
import re
import sqlite3
import threading
import time
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from http.server import BaseHTTPRequestHandler, HTTPServer

import psutil
import pytest
from helpers import command, small_study
from servers import eventually, free_port, holding_up_runs, is_gone, process
from warehouses import study_file

import skywave
from skywave.api import run_stages
from skywave.flows.planning import plan
from skywave.flows.prefect.embedded import EmbeddedServer, home
from skywave.flows.workers.pool import Workers
from skywave.schemas.errors import PassingError, SkywaveError
from skywave.transforms.engine.graph import graph
from skywave.warehouse.store import Warehouse


def checksums(folder):
    [run] = Warehouse.at(folder).runs()
    return {(part.table, part.partition): part.sha256 for part in run.parts}


@pytest.fixture
def server(prefect_server, monkeypatch):
    """The shared server, which this process and those that it starts are led to."""
    for name, value in prefect_server.settings.items():
        monkeypatch.setenv(name, value)
    assert skywave.run_flow  # It imports Prefect without analytics.
    from prefect.settings import temporary_settings

    url, password = prefect_server.settings.values()
    with temporary_settings({"api.url": url, "api.auth_string": password}):
        yield prefect_server


def test_the_embedded_server_keeps_its_own_history_and_no_dead_run(
    small_warehouse, tmp_path, monkeypatch
):
    monkeypatch.setenv("SKYWAVE_PREFECT_HOME", str(tmp_path / "embedded"))
    mine, warehouse = tmp_path / "my prefect", Warehouse.at(tmp_path / "w")
    settings = {
        "PREFECT_HOME": str(mine),
        "PREFECT_SERVER_DATABASE_CONNECTION_URL": f"sqlite+aiosqlite:///{mine}/prefect.db",
        # Nothing listens there, so the run fails if loopback calls go to a proxy.
        "http_proxy": f"http://127.0.0.1:{free_port()}",
        "ALL_PROXY": f"socks5://127.0.0.1:{free_port()}",
    }
    doomed = ("skywave", "run", study_file(tmp_path, name="doomed"), "--warehouse", warehouse.root)
    with holding_up_runs(warehouse), process(*doomed, **settings) as running:
        eventually(lambda: running.poll() is not None or list(home().glob("running/*.lock")))
        assert running.poll() is None
    # It and its server have been killed together, as in a power cut.
    result = command("run", study_file(tmp_path), "--warehouse", warehouse.root, **settings)
    assert (result.returncode, result.stderr) == (0, "")
    assert checksums(warehouse.root) == checksums(small_warehouse)
    assert not list(mine.glob("*.db"))
    [published] = warehouse.runs()
    with closing(sqlite3.connect(home() / "prefect.db")) as database:
        counting = "select count(*) from events where payload like '%' || ? || '%'"
        [(assets,)] = database.execute(f"{counting} and event like '%.asset.%'", [published.run_id])
    assert assets == len(graph().steps.keys() & published.columns.keys())

    killed, completed = json.loads(command("history", "--format", "json").stdout)
    assert killed["state"] == "Crashed"
    assert (completed["name"], completed["state"]) == ("small 2027-01", "Completed")
    log = command("history", completed["id"]).stdout
    assert re.search("partition-0: Computed .* signals,", log)
    assert "report: Finished in state Completed" in log


@contextmanager
def serving(purpose="run"):
    embedded = EmbeddedServer(purpose)
    try:
        embedded.wait_for_url()
        yield psutil.Process(embedded._process.pid)
    finally:
        embedded.stop()


def test_an_embedded_server_with_nothing_to_do_rests():
    with serving("schedule") as running:

        def is_asleep():
            time.sleep(0.1)
            return running.status() == psutil.STATUS_SLEEPING

        eventually(lambda: sum(is_asleep() for _ in range(20)) >= 15, seconds=60)


def test_a_runs_server_removes_old_events_once_a_day(tmp_path, monkeypatch):
    monkeypatch.setenv("SKYWAVE_PREFECT_HOME", str(tmp_path))

    def execute(statement):
        with closing(sqlite3.connect(tmp_path / "prefect.db", timeout=60)) as database, database:
            return database.execute(statement).fetchall()

    with serving():
        pass
    execute(
        "insert into events (occurred, received, recorded, event, resource_id, resource, payload)"
        " select day, day, day, 'old', 'a', '{}', '{}' from (select '2020-01-01' as day)"
    )
    with serving():
        time.sleep(1)
    assert execute("select event from events") == [("old",)]
    os.utime(tmp_path / "events-removed", (time.time() - 25 * 3600,) * 2)
    with serving():
        eventually(lambda: not execute("select event from events"), seconds=60)


def test_a_run_has_a_name_tags_edges_a_log_an_artifact_and_assets(server, tmp_path, monkeypatch):
    monkeypatch.setattr(run_stages, "plan", partial(plan, partition_weight=20))
    monkeypatch.setenv("SKYWAVE_WORKERS", "1")
    grid = {"south": 40, "north": 44, "west": 0, "east": 4, "step_deg": 4}
    area = {"from": "london", "grid": grid}
    study = small_study(name="Île {x}", months=["2027-01", "2027-02"], areas={"near": area})
    skywave.run(study | {"name": "earlier", "power_kw": 1}, warehouse=tmp_path, direct=True)

    async def as_in_jupyter():
        return skywave.run(study, warehouse=tmp_path)

    result = asyncio.run(as_in_jupyter())
    run, published = server.run_of("Île {x}"), Warehouse.at(tmp_path).manifest(result.run_id)
    assert (run["name"], run["state_type"]) == ("Île {x} 2027-01..2027-02", "COMPLETED")
    assert set(run["tags"]) == {"skywave", "study:Île {x}", "month:2027-01", "month:2027-02"}

    def all_tasks():
        tasks = server.of_run("task_runs", run)
        return any(task["name"] == "report" for task in tasks) and tasks

    tasks = eventually(all_tasks)
    names = {task["id"]: task["name"] for task in tasks}
    after = {
        t["name"]: {names[i["id"]] for i in t["task_inputs"].get("wait_for", ())} for t in tasks
    }
    partitions = {f"partition-{part.partition}" for part in published.parts_of("paths")}
    assert len(partitions) > 1
    assert all(after[name] == {"plan"} for name in partitions)
    assert after["service_reliability"] == partitions
    assert "service_reliability" in after["publish"]
    assert after["report"] == {"publish"}

    assert re.search("Reused .* ionosphere,", server.log(run))
    assert f"{len(result.computed)} computed, {len(result.reused)} reused" in server.log(run)
    [artifact] = server.of_run("artifacts", run)
    rows = {row["table"]: row for row in json.loads(artifact["data"])}
    assert (rows["snr"]["rows"], rows["snr"]["validation"]) == ((4 + 4) * 2 * 4 * 3, "passed")
    assert rows["paths"]["validation"] == "passed when first stored"

    wanted = {"event": {"name": ["prefect.asset.materialization.succeeded"]}}
    wanted["resource"] = {
        "id_prefix": ["skywave://le-x-"],
        "labels": {"prefect.resource.name": "snr"},
    }
    [event] = eventually(lambda: server.post("/events/filter", filter=wanted)["events"])
    prefix = event["resource"]["prefect.resource.id"].removesuffix("snr")
    related = {one["prefect.resource.id"] for one in event["related"]}
    assert related >= {prefix + "signals", prefix + "noise"}


def test_a_users_flow_keeps_its_log_and_a_failed_download_is_retried(server, tmp_path, monkeypatch):
    from prefect import flow, get_run_logger

    from skywave.flows.prefect import tasks
    from skywave.formats import download

    monkeypatch.setitem(tasks.RETRY_SECONDS, "read-study", [0.1])
    monkeypatch.setattr(download, "RETRY_PAUSES_S", ())
    monkeypatch.setenv("no_proxy", "*")
    statuses = [503, 200]

    class Sunspots(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(statuses.pop(0))
            self.end_headers()
            self.wfile.write(b"2027 01  2027.042 :  50.0   4.0\n")

    @flow
    def mine(source):
        get_run_logger().info("before")
        study = small_study(name="called", r12=None, sunspots={"sources": [source]})
        first = skywave.run_flow(study, tmp_path)
        skywave.run(small_study(name="called again"), warehouse=tmp_path)
        get_run_logger().info("after %d", first.predictions)

    with HTTPServer(("127.0.0.1", 0), Sunspots) as source:
        threading.Thread(target=source.serve_forever, daemon=True).start()
        state = mine(f"http://127.0.0.1:{source.server_port}/ssn.txt", return_state=True)
        source.shutdown()
    assert state.is_completed()
    own = {"id": str(state.state_details.flow_run_id)}
    assert "before" in eventually(lambda: "after 48" in (log := server.log(own)) and log)
    assert "503 Service Unavailable" in server.log(server.run_of("called"))
    assert all(server.run_of(name)["parent_task_run_id"] for name in ("called", "called again"))


@pytest.mark.parametrize(("fault", "tries"), [(PassingError, 2), (SkywaveError, 1)])
def test_a_partition_is_tried_again_only_if_its_fault_may_pass(
    server, tmp_path, monkeypatch, fault, tries
):
    tried = []

    def fail(workers, job):
        tried.append(job.name)
        raise fault("It ended early.")

    monkeypatch.setattr(Workers, "run", fail)
    with pytest.raises(fault, match="It ended early"):
        skywave.run(small_study(name=fault.__name__), warehouse=tmp_path)
    assert tried == ["partition-0"] * tries
    assert server.run_of(fault.__name__)["state_type"] == "FAILED"


@pytest.mark.parametrize("moment", ["first", "last"])
def test_a_cancelled_run_stops_and_publishes_nothing(server, tmp_path, monkeypatch, moment):
    from skywave.flows.prefect import cancellation

    monkeypatch.setattr(cancellation, "ASKING_SECONDS", 0 if moment == "first" else 1e9)
    name = f"cancelled {moment}"

    def progress(done, total):
        if done == (0 if moment == "first" else total):
            server.cancel(server.run_of(name))

    with pytest.raises(SkywaveError, match="was cancelled"):
        skywave.run(small_study(name=name), warehouse=tmp_path, progress=progress)
    assert server.run_of(name)["state_type"] == "CANCELLED"
    assert Warehouse.at(tmp_path).run_ids() == []
    assert (tmp_path / "parts" / "snr").exists() == (moment == "last")


def test_a_killed_command_does_not_stay_running(server, tmp_path):
    warehouse, study = Warehouse.at(tmp_path / "w"), study_file(tmp_path, name="killed by hand")
    with (
        holding_up_runs(warehouse),
        process("skywave", "run", study, "--warehouse", warehouse.root) as running,
    ):
        run, children = server.run_of("killed by hand"), psutil.Process(running.pid).children()
        running.kill()
        assert server.end_of(run) == "CRASHED"
        eventually(lambda: all(map(is_gone, children)))


@pytest.mark.parametrize("fault", ["no answer", "no password", "unusable proxy"])
def test_a_server_out_of_reach_gives_one_clear_line(server, cli, tmp_path, monkeypatch, fault):
    from prefect.settings import temporary_settings

    if fault == "no answer":
        monkeypatch.setenv("PREFECT_API_URL", cure := f"http://127.0.0.1:{free_port()}/api")
    elif fault == "unusable proxy":
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv(cure := "ALL_PROXY", f"socks4://127.0.0.1:{free_port()}")
    else:
        cure = "PREFECT_API_AUTH_STRING"
    with temporary_settings({"api.auth_string": "tester:wrong"}):
        result = cli("run", study_file(tmp_path), "--warehouse", tmp_path / "w")
    [line] = result.stderr.splitlines()
    assert (result.returncode, cure in line) == (1, True)


def test_dask_gives_the_same_results_though_a_worker_is_killed(server, tmp_path, monkeypatch):
    from distributed import Client

    monkeypatch.setattr(run_stages, "plan", partial(plan, partition_weight=100))
    study = small_study(name="dask", hours_utc=list(range(24)))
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
        on_dask = skywave.run(study, warehouse=tmp_path / "dask", scheduler=address)
        killer.join(5)
        assert doomed.poll() is not None

        # The command has a progress bar, which cannot be sent to a worker.
        done = command(
            "run", study_file(tmp_path), "--scheduler", address, "--warehouse", tmp_path / "cli"
        )
        assert done.returncode == 0, done.stderr
        assert len(Warehouse.at(tmp_path / "cli").run_ids()) == 1
    local = skywave.run(study, warehouse=tmp_path / "local", direct=True)
    assert len({partition for _, partition in checksums(local.warehouse)}) > 3
    assert checksums(on_dask.warehouse) == checksums(local.warehouse)


def test_a_scheduler_that_does_not_answer_is_named(monkeypatch):
    from skywave.flows.prefect import dask

    monkeypatch.setattr(dask, "CONNECT_SECONDS", 1)
    address = f"tcp://127.0.0.1:{free_port()}"
    with pytest.raises(SkywaveError, match=address):
        dask.dask_runner(address)
